package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file finds the checks for nil that can't fail. The solver does not follow pointers to plain data:
//
//	order := &Order{ID: req.Id}    ...    if order == nil { return errNoOrder }

// NeedsImpossibleNil reports whether the failure's guard only asks if values are nil, and none of them ever is.
func (f *Failure) NeedsImpossibleNil() bool {
	isCheck := (f.Guard.Form == Check || f.Guard.Form == Miss) && f.At.Site.Valid()
	return isCheck && nilSearch{f.finder, map[visit]bool{}}.isUnreachable(f.At.Site, f.At.Call)
}

// isUnreachable is NeedsImpossibleNil for any instruction.
func (s nilSearch) isUnreachable(site ir.Site, call *solve.Call) bool {
	return site.Guard() != nil && !slices.ContainsFunc(site.Guard().Tests, func(test ir.Test) bool {
		cond := ir.Site{Func: site.Func, Reg: test.Cond}
		return !cond.ProvesFailure(!test.Holds) || !s.isNeverNil(cond.Arg(0), solve.Place{Site: cond, Call: call})
	})
}

// nilSearch looks for a nil behind a value. It makes each visit once.
type nilSearch struct {
	*Finder
	seen map[visit]bool
}

// visit is a value, one of its uses, and the call of their function.
type visit struct{ value, use, call ir.Site }

// isNeverNil follows a value from its use back to where it is allocated or received, through the calls of a stack and the results of others.
func (s nilSearch) isNeverNil(value ir.Site, use solve.Place) bool {
	call := use.Call
	here := visit{value: s.onlyValueOf(value.Plain()).Plain(), use: use.Site}
	if call != nil {
		here.call = call.Site
	}
	if s.seen[here] {
		return true
	}
	s.seen[here] = true
	switch made, index := here.value.Producer(); made.Instr().Op {
	case ir.Alloc:
		return true
	case ir.Phi:
		return !slices.ContainsFunc(made.Instr().Args, func(arg ir.Reg) bool { return !s.isNeverNil(ir.Site{Func: made.Func, Reg: arg}, use) })
	case ir.Load:
		return rpc.IsEnvelope(made.Arg(0).Instr().Name)
	case ir.Param:
		if call == nil || call.Func != made.Func || call.Caller == nil || !call.Site.Valid() {
			return len(made.Func.Serves) > 0 && made.Reg > 0 // a server always has a request
		}
		arg, ok := call.Argument(made)
		return ok && s.isNeverNil(arg, solve.Place{Site: call.Site, Call: call.Caller})
	case ir.Call, ir.Invoke:
		if made.Instr().Has(ir.OnReceiver) && made.Arg(0).Instr().Side == rpc.ServerSide {
			return rpc.Receives(rpc.LastName(made.Instr().Callee()))
		}
		callees, others := s.Callees(made)
		return len(callees) > 0 && !others && !slices.ContainsFunc(callees, func(callee *ir.Func) bool {
			return s.mayReturnNil(&solve.Call{Func: callee, Site: made, Caller: call}, index, s.hasSucceeded(made, use.Site))
		})
	default:
		return false
	}
}

// onlyValueOf is assigned for a variable that is set once, and that no closure or callee can set again.
func (s nilSearch) onlyValueOf(site ir.Site) ir.Site {
	if site.Instr().Op != ir.Load || len(s.settersOf(site.Arg(0))) > 1 {
		return site
	}
	return s.assigned(site)
}

// settersOf returns the users of a variable that do more than read it.
func (s nilSearch) settersOf(variable ir.Site) []ir.Site {
	return slices.DeleteFunc(slices.Clone(s.usersOf(variable)), func(user ir.Site) bool {
		if instr := user.Instr(); instr.Op == ir.Closure && s.Func(instr.Name) != nil && s.Func(instr.Name).Free > 0 { // not a method value
			captured := ir.Site{Func: s.Func(instr.Name), Reg: ir.Reg(slices.Index(instr.Args, variable.Reg))}
			return len(captured.Func.Blocks) > 0 && len(s.settersOf(captured)) == 0
		}
		return user.Instr().Op == ir.Load
	})
}

// hasSucceeded reports whether a call's error has been found nil before a use of its result, or is returned along with it.
func (s nilSearch) hasSucceeded(call, use ir.Site) bool {
	if use.Instr().Op == ir.Return && use.Func.Fails() && FailedCall(use.Returned(len(use.Func.Results)-1)) == call {
		return true
	}
	return slices.ContainsFunc(use.Tests(), func(test ir.Test) bool { return s.succeededBy(use.Func, test) == call })
}

// mayReturnNil looks at one result of a call. If the call has succeeded, it passes over the returns that fail.
func (s nilSearch) mayReturnNil(call *solve.Call, index int, succeeded bool) bool {
	callee := call.Func
	if len(callee.Blocks) == 0 || !s.IsOwn(callee.Package) || index >= len(callee.Results) {
		return true
	}
	for ret := range callee.Ends(ir.Return) {
		if ret.FollowsRecover() {
			continue
		}
		result := ret.Returned(index)
		if isRuledOut := result.IsBlank() && (succeeded && returnsFailure(ret) || s.isUnreachable(ret, call)); !isRuledOut && !s.isNeverNil(result, solve.Place{Site: ret, Call: call}) {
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
	err, tested := ret.Returned(len(ret.Func.Results)-1), ret.Block().Tested
	if instr := err.Instr(); instr.Op == ir.Call && err.Reg != tested {
		role := rpc.FuncOf(instr.Name).Role
		return makesError(role) || role == rpc.Builds
	}
	return err.Global() != "" || err.Instr().Op == ir.Box || err.Reg == tested
}
