package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file recognises the lookups that have no flag or nil to test.

// hitOf returns the guard of a branch that is there because a lookup has succeeded. It is zero for any other.
//
//	if _, err := s.store.Get(ctx, req.Id); err == nil {
func (f *Finder) hitOf(site ir.Site, call *solve.Call) Guard {
	written := site.Guard()
	if written == nil || !written.Explicit || len(written.Tests) != 1 {
		return Guard{}
	}
	lookup := f.succeededBy(site.Func, written.Tests[0])
	if !lookup.Valid() || lookup.Instr().Results != 2 || !findsOne(rpc.LastName(lookup.Instr().Callee())) {
		return Guard{}
	}
	return Guard{Form: Hit, Reads: f.argumentsOf(lookup, call).lookedUp(), Name: lookup.Instr().Callee()}
}

// searched is the name of a guard that is the end of a search.
const searched = "range"

// soughtBefore takes an instruction right after a loop over a list or a map. It returns the comparison by which the loop
// returns early with no error, so that it has found no match.
//
//	for _, order := range s.orders { if order.ID == id { return order, nil } }
func soughtBefore(site ir.Site) (match ir.Site, ok bool) {
	fn, preds := site.Func, site.Block().Preds
	if len(preds) != 1 || !fn.Fails() {
		return match, false
	}
	loop := fn.Last(preds[0])
	if loop.Instr().Op != ir.If || !fn.IsLoopTest(loop.Arg(0).Reg) || fn.Blocks[preds[0]].Succs[1] != fn.BlockOf(site.Reg) {
		return match, false
	}
	for ret := range fn.Ends(ir.Return) {
		if !ret.Returned(len(fn.Results) - 1).IsBlank() {
			continue
		}
		if tests := ret.Tests(); len(tests) > 1 && tests[1].Cond == loop.Arg(0).Reg && tests[1].Holds && tests[0].Subject == ir.None {
			match = ir.Site{Func: fn, Reg: tests[0].Cond}
			return match, match.Instr().Op == ir.Compare && tests[0].Holds == (match.Instr().Name == "==") && !match.Arg(1).IsBlank()
		}
	}
	return match, false
}

// UntestedCall returns the call whose empty result is all that leads to the failure, if nothing has looked at
// the call's error by then.
func (f *Failure) UntestedCall() (ir.Site, bool) {
	written := f.At.Site.Guard()
	if f.Guard.Form != Miss && (f.Guard.Form != Check || !f.Guard.Empty) || written == nil || !written.Explicit || len(written.Tests) != 1 {
		return ir.Site{}, false
	}
	result := ir.Site{Func: f.At.Site.Func, Reg: written.Tests[0].Cond}
	if result.Instr().Op == ir.Compare {
		result = f.finder.assigned(result.Arg(0))
	}
	call, branch := FailedCall(result), result.Func.Blocks[f.At.Site.Block().Idom].End
	isBefore := func(use ir.Site) bool { return use.Reg < branch }
	switch instr := call.Instr(); {
	case !instr.Calls():
		return ir.Site{}, false
	case result.Instr().Op == ir.Load && rpc.CountsWrites(f.Guard.Name): // the reply keeps the error in a field
		return call, !slices.ContainsFunc(call.Uses(), func(use ir.Site) bool { return isBefore(use) && use.Instr().Name != result.Arg(0).Instr().Name })
	case f.Guard.Form != Miss || instr.Results < 2:
		return ir.Site{}, false
	}
	err := call.Result(int(call.Instr().Results) - 1)
	return call, err.Instr().Sort == ir.Error && !slices.ContainsFunc(err.Uses(), isBefore)
}
