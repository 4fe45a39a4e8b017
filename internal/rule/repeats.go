package rule

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// repeats keeps the work on evidence small where every handler can return most of a program's named errors, as in
// front of a replicated state machine. Such an error is traced for the first few of those handlers.
type repeats map[repeat]int

// repeat is a named error with the answer that it gets, or else a return.
type repeat struct {
	err  *value.Value
	form solve.Form
	exit ir.Site
}

const (
	// crowdedEntry is how many errors a handler has before its repeats are skipped.
	crowdedEntry = 64
	fewRepeats   = 2
)

// skips never holds for the first errors with no status at a return, since those are reported there.
func (r repeats) skips(entry *solve.Entry, failure *solve.Failure, verdict Verdict) bool {
	isNamed := func(v *value.Value) bool { return v.Sentinel != "" || v.Type != "" || v.Is(value.Remote) }
	if len(entry.Failures) < crowdedEntry || failure.Value.Find(isNamed) == nil {
		return false
	}
	same, here := repeat{err: failure.Value, form: verdict.Form}, repeat{form: verdict.Form, exit: failure.Exit}
	r[same]++
	r[here]++
	return r[same] > fewRepeats && (verdict.Form != solve.Uncoded || r[here] > fewRepeats)
}
