package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// This file finds the checks for nil that can't fail. The solver does not follow pointers to plain data:
//
//	order := &Order{ID: req.Id}    ...    if order == nil { return errNoOrder }

// NeedsImpossibleNil reports whether the failure's guard only asks if values are nil, and none of them ever is.
func (f *Failure) NeedsImpossibleNil() bool {
	if f.Guard.Form != Check && f.Guard.Form != Miss || !f.At.Site.Valid() || f.At.Site.Guard() == nil {
		return false
	}
	return !slices.ContainsFunc(f.At.Site.Guard().Tests, func(test ir.Test) bool {
		cond := ir.Site{Func: f.At.Site.Func, Reg: test.Cond}
		return !cond.ProvesFailure(!test.Holds) || !f.finder.isNeverNil(cond.Arg(0), f.At.Call, map[ir.Site]bool{})
	})
}

// isNeverNil follows a value back to where it is allocated or received, through the calls of a stack and the results of others.
func (f *Finder) isNeverNil(value ir.Site, call *solve.Call, seen map[ir.Site]bool) bool {
	if value = f.assigned(value.Plain()).Plain(); seen[value] {
		return true
	}
	seen[value] = true
	switch made, index := value.Producer(); made.Instr().Op {
	case ir.Alloc:
		return true
	case ir.Phi:
		return !slices.ContainsFunc(made.Instr().Args, func(arg ir.Reg) bool { return !f.isNeverNil(ir.Site{Func: made.Func, Reg: arg}, call, seen) })
	case ir.Load:
		return rpc.IsEnvelope(made.Arg(0).Instr().Name)
	case ir.Param:
		if call == nil || call.Func != made.Func || call.Caller == nil || !call.Site.Valid() {
			return len(made.Func.Serves) > 0 && made.Reg > 0 // a server always has a request
		}
		arg, ok := flow.Argument(call.Site, made.Func, int(made.Reg))
		return ok && f.isNeverNil(arg, call.Caller, seen)
	case ir.Call, ir.Invoke:
		if made.Instr().Has(ir.OnReceiver) && made.Arg(0).Instr().Side == rpc.ServerSide {
			return rpc.Receives(rpc.LastName(made.Instr().Callee()))
		}
		callees, others := f.Callees(made)
		return len(callees) > 0 && !others && !slices.ContainsFunc(callees, func(callee *ir.Func) bool { return f.mayReturnNil(callee, index, made, call, seen) })
	default:
		return false
	}
}

// mayReturnNil passes over the returns that fail.
func (f *Finder) mayReturnNil(callee *ir.Func, index int, site ir.Site, caller *solve.Call, seen map[ir.Site]bool) bool {
	if len(callee.Blocks) == 0 || !f.IsOwn(callee.Package) || index >= len(callee.Results) {
		return true
	}
	call := &solve.Call{Func: callee, Site: site, Caller: caller}
	for ret := range callee.Sites {
		if ret.Instr().Op != ir.Return || callee.Recover > 0 && ret.Block() == &callee.Blocks[callee.Recover] {
			continue
		}
		result := ret.Returned(index)
		if fails := result.IsBlank() && returnsFailure(ret); !fails && !f.isNeverNil(result, call, seen) {
			return true
		}
	}
	return false
}

// returnsFailure reports whether a return gives an error that is made on the spot, is a sentinel, or has been found not nil.
func returnsFailure(ret ir.Site) bool {
	if !ret.Func.Fails() {
		return false
	}
	err := ret.Returned(len(ret.Func.Results) - 1)
	return err.Global() != "" || err.Instr().Op == ir.Box || err.Instr().Op == ir.Call && err.Block() == ret.Block() || ret.Block().Tested == err.Reg
}
