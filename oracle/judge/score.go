package judge

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/generated"
)

// A Verdict says how a contract compares with what was sent.
type Verdict string

// The verdicts. Only Unsound breaks a law; the next three fall short of Exact.
const (
	Exact      Verdict = "exact"      // complete, with just the codes sent
	Unsound    Verdict = "unsound"    // complete, and lacks a code that was sent
	Loose      Verdict = "loose"      // complete, and lists a code that was not sent
	Incomplete Verdict = "incomplete" // the linter can't tell
	Missing    Verdict = "missing"    // the linter did not find the handler
)

// A Result is the comparison for one handler.
type Result struct {
	Handler  generated.Handler
	Dir      string
	Contract Contract
	Sent     map[string]string
	Verdict  Verdict
}

// A Score is the results for many handlers.
type Score []Result

// Compare judges the contract of each handler of a module.
func Compare(m *Module, sent Sent, contracts Contracts) Score {
	var score Score
	for _, h := range m.Handlers {
		contract, found := contracts[h.Method]
		r := Result{Handler: h, Dir: m.Dir, Contract: contract, Sent: sent[h.Method], Verdict: Exact}
		switch {
		case !found:
			r.Verdict = Missing
		case !contract.Complete:
			r.Verdict = Incomplete
		case len(r.lacking()) > 0:
			r.Verdict = Unsound
		case len(contract.Codes) > len(r.Sent):
			r.Verdict = Loose
		}
		score = append(score, r)
	}
	return score
}

func (r Result) lacking() []string {
	listed := r.Contract.Listed()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.Sent)), func(code string) bool { return slices.Contains(listed, code) })
}

func (r Result) String() string {
	lines := []string{
		fmt.Sprintf("%s: %s at %s/%s:%d", r.Verdict, r.Handler.Method, r.Dir, r.Contract.File, r.Contract.Line),
		fmt.Sprint("sent   ", slices.Sorted(maps.Keys(r.Sent))),
		fmt.Sprint("listed ", r.Contract.Listed()),
	}
	if r.Contract.Reason != "" {
		lines = append(lines, "reason "+r.Contract.Reason)
	}
	if r.Verdict == Unsound {
		for _, code := range r.lacking() {
			lines = append(lines, "lacks  "+code+", sent for "+r.Sent[code])
		}
	}
	return strings.Join(append(lines, "shapes "+strings.Join(r.Handler.Shapes, " ")), "\n  ")
}

// With returns the results that have a verdict, those with the fewest shapes first.
func (s Score) With(v Verdict) Score {
	with := slices.DeleteFunc(slices.Clone(s), func(r Result) bool { return r.Verdict != v })
	slices.SortStableFunc(with, func(a, b Result) int { return len(a.Handler.Shapes) - len(b.Handler.Shapes) })
	return with
}

// ExactShare is the part of the contracts that are complete and exact, from 0 to 1.
func (s Score) ExactShare() float64 { return float64(len(s.With(Exact))) / float64(len(s)) }

// Summary is one line of totals.
func (s Score) Summary() string {
	return fmt.Sprintf("%d handlers: %d complete and exact (%.1f%%), %d complete but lacking a sent code, %d complete with a code never sent, %d incomplete, %d missing",
		len(s), len(s.With(Exact)), 100*s.ExactShare(), len(s.With(Unsound)), len(s.With(Loose)), len(s.With(Incomplete)), len(s.With(Missing)))
}

// ByShape is a table of the shapes that inexact handlers have, the likeliest cause first.
//
// A handler has many shapes, so a bad shape makes its neighbours look bad. Each row therefore takes the shape with the worst
// record, and the rows below count only the handlers without it.
func (s Score) ByShape() string {
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(w, "shape\thandlers\tinexact\tunsound\tloose\tincomplete\tsimplest") // a strings.Builder does not fail
	for rest := slices.Clone(s); slices.ContainsFunc(rest, Result.inexact); {
		shape := rest.worstShape()
		var with, without Score
		for _, r := range rest {
			if slices.Contains(r.Handler.Shapes, shape) {
				with = append(with, r)
			} else {
				without = append(without, r)
			}
		}
		if len(with) == 0 {
			break // the rest have no shapes
		}
		inexact := slices.DeleteFunc(slices.Clone(with), func(r Result) bool { return !r.inexact() })
		simplest := slices.MinFunc(inexact, func(a, b Result) int { return len(a.Handler.Shapes) - len(b.Handler.Shapes) })
		_, _ = fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\t%d\t%s/%s:%d\n", shape, len(with), len(inexact), len(with.With(Unsound)), len(with.With(Loose)),
			len(with.With(Incomplete)), simplest.Dir, simplest.Contract.File, simplest.Contract.Line)
		rest = without
	}
	_ = w.Flush()
	return table.String()
}

func (r Result) inexact() bool { return r.Verdict != Exact }

// worstShape has the highest share of inexact handlers. A few imagined exact ones keep a rare shape from winning by chance.
func (s Score) worstShape() string {
	const imagined = 4
	all, inexact := map[string]float64{}, map[string]float64{}
	for _, r := range s {
		for _, shape := range r.Handler.Shapes {
			all[shape]++
			if r.inexact() {
				inexact[shape]++
			}
		}
	}
	if len(inexact) == 0 {
		return ""
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(inexact)), func(a, b string) int {
		return cmp.Compare(inexact[a]/(all[a]+imagined), inexact[b]/(all[b]+imagined))
	})
}
