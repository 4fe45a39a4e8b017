package cause

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file walks the tests that a call has passed on its way to a failure.

// passedTest is one of them, in the failure's own function or in a caller.
type passedTest struct {
	ir.Test
	cond ir.Site
	// call is the stack that the test's function is reached by.
	call     *solve.Call
	inCaller bool
	// before is the instruction that the test leads to: the failure's own, or the call on the way to it.
	before ir.Site
	// succeeded is the call whose error the test has found nil, if there is one.
	succeeded ir.Site
}

// passed yields the tests, the nearest first.
func (f *Failure) passed(yield func(passedTest) bool) {
	for place, ok := f.At, f.At.Site.Valid(); ok; place, ok = place.Outer() {
		for _, test := range place.Site.Tests() {
			p := passedTest{Test: test, cond: ir.Site{Func: place.Site.Func, Reg: test.Cond}, call: place.Call, inCaller: place.Site != f.At.Site, before: place.Site}
			p.succeeded = f.finder.succeededBy(place.Site.Func, test)
			if !yield(p) {
				return
			}
		}
	}
}

// succeededBy returns the call whose error a test has found nil, if there is one.
func (f *Finder) succeededBy(fn *ir.Func, test ir.Test) ir.Site {
	if cond := (ir.Site{Func: fn, Reg: test.Cond}); test.Subject != ir.None && cond.ProvesFailure(!test.Holds) {
		if call := FailedCall(f.assigned(cond.Arg(0))); call.Instr().Calls() {
			return call
		}
	}
	return ir.Site{}
}

// hasPassed reports whether any of the tests matches.
func (f *Failure) hasPassed(matches func(passedTest) bool) bool {
	for test := range f.passed {
		if matches(test) {
			return true
		}
	}
	return false
}

// FailedCall returns what has given an error, also if that keeps it in a field: db.Exec(query).Error.
func FailedCall(err ir.Site) ir.Site {
	if err.Instr().Op == ir.Load && err.Arg(0).Instr().Op == ir.FieldAddr && rpc.IsDatabase(rpc.PackageOf(err.Arg(0).Instr().Name)) {
		err = err.Arg(0).Arg(0)
	}
	call, _ := err.Producer()
	return call
}
