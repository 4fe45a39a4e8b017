package rule

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// traceLimit keeps the work on evidence small where every handler can return most of a program's named errors, as in
// front of a replicated state machine. Such an error is traced for the first few of those handlers.
type traceLimit map[traced]int

// traced is a named error with the answer that it gets, or else a return.
type traced struct {
	err  *value.Value
	form solve.Form
	exit ir.Site
}

const (
	// crowdedEntry is how many errors a handler has before the limit applies.
	crowdedEntry = 64
	maxTraces    = 2
)

// skips never holds for the first errors with no status at a return, since those are reported there.
func (l traceLimit) skips(entry *solve.Entry, failure *solve.Failure, verdict Verdict) bool {
	isNamed := func(v *value.Value) bool { return v.Sentinel != "" || v.Type != "" || v.Is(value.Remote) }
	if len(entry.Failures) < crowdedEntry || failure.Value.Find(isNamed) == nil {
		return false
	}
	same, here := traced{err: failure.Value, form: verdict.Form}, traced{form: verdict.Form, exit: failure.Exit}
	l[same]++
	l[here]++
	return l[same] > maxTraces && (verdict.Form != solve.Uncoded || l[here] > maxTraces)
}
