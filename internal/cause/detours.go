package cause

import (
	"cmp"
	"math"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// This file says how surely a call comes to a failure. The solver does not follow data, so it takes both answers of
// every condition on data. A failure on the main way, past nothing but checks, is met by any call that gets that far.
// One on a detour takes the right data too, and the program may never have that:
//
//	if s.cached != nil { return s.cached, nil }
//	text, err := os.ReadFile(s.path)

// detours returns the conditions between the entry and the failure whose other answer is no failure.
func (f *Failure) detours() (found []passedTest) {
	for test := range f.passed {
		if f.finder.isFork(test.cond.Func, test.Test) && !f.isOwnTest(test) {
			found = append(found, test)
		}
	}
	return found
}

// isOwnTest reports whether a test is part of the guard that decides on the failure.
func (f *Failure) isOwnTest(test passedTest) bool {
	guard := f.At.Site.Guard()
	return !test.inCaller && f.Guard.Form != Input && f.Guard.Form != Answer && guard != nil && slices.Contains(guard.Tests, test.Test)
}

type fork struct {
	fn *ir.Func
	ir.Test
}

// isFork reports whether a test is neither about an error, nor a loop's, nor a check.
func (f *Finder) isFork(fn *ir.Func, test ir.Test) bool {
	is, known := f.forks[fork{fn, test}]
	if !known {
		is = f.subjectOf(fn, test) == ir.None && !fn.IsLoopTest(test.Cond) && !fn.FailsUnless(test)
		f.forks[fork{fn, test}] = is
	}
	return is
}

// distance counts the detours to the failure, or to the nearest of those that it answers.
func (f *Failure) distance() int {
	var behind []int
	for _, from := range f.From() {
		behind = append(behind, len(from.detours()))
	}
	if len(behind) == 0 {
		return len(f.detours())
	}
	return max(len(f.detours()), slices.Min(behind))
}

// SurestFirst returns some failures with those on the main way first, so that a message cites one that does happen.
func SurestFirst(failures []*Failure) []*Failure {
	if len(failures) < 2 {
		return failures
	}
	distances, checks := map[*Failure]int{}, map[*Failure]int{}
	for _, f := range failures {
		if distances[f], checks[f] = f.distance(), len(f.At.Site.Tests()); f.Guard.OfProgram && !f.Guard.Reads.Has(Request) {
			checks[f] = math.MaxInt // a check for nil comes first, and hardly ever fails
		}
	}
	// Each check that a function has made before may have ruled the failure out.
	return slices.SortedStableFunc(slices.Values(failures), func(a, b *Failure) int {
		return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(checks[a], checks[b]))
	})
}

// NeedsBareContext reports whether the way to the failure is taken only if the call's context lacks some value.
func (f *Failure) NeedsBareContext() bool {
	return f.hasPassed(func(test passedTest) bool {
		return test.Subject == ir.None && f.finder.findsContextBare(test.cond, test.Holds) && !f.isOwnTest(test)
	})
}
