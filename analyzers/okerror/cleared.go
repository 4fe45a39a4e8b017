package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// checkCleanUp covers a failure's branch that returns no result, and the error of a later call:
//
//	if err != nil {
//		if held { err = release() }
//		return nil, err
//	}
func (c *checker) checkCleanUp(ret ir.Site) {
	if answers(ret) {
		return
	}
	for _, err := range assignments(errorOf(ret), map[ir.Site]bool{}) {
		call, _ := err.Producer()
		mayBeSecondTry := len(ret.Instr().Args) == 1 && !rollsBack(call)
		if mayBeSecondTry || !isCleanUp(call, err) || !c.followsFailure(call, ret) || !c.leadsOut(ret.Func) || !c.canBeNil(ret) {
			continue
		}
		name := "a later call"
		if key := call.Instr().Callee(); key != "" {
			name = rpc.Short(key)
		}
		c.report(ruleClearedError, ret, name, "replaces a failure with the error of "+name+" ("+call.Span().Start.Short()+
			"), so when that succeeds clients see success; give it a variable of its own, and return the failure")
		return
	}
}

func rollsBack(call ir.Site) bool {
	return rpc.LastName(call.Instr().Callee()) == "Rollback" && rpc.IsDatabase(rpc.PackageOf(call.Instr().Callee()))
}

// checkDeferredCleanUp covers a deferred function that puts the error of a clean-up in the place of its caller's result,
// whatever that was or because it was a failure:
//
//	defer func() { if err != nil { err = tx.Rollback() } }()
func (c *checker) checkDeferredCleanUp(deferred ir.Site) {
	closure := deferred.Arg(0).Plain()
	if deferred.Instr().Op != ir.CallValue || closure.Instr().Op != ir.Closure || c.Func(closure.Instr().Name) == nil {
		return
	}
	for store := range c.Func(closure.Instr().Name).Sites {
		if store.Instr().Op != ir.Store || int(store.Arg(0).Reg) >= len(closure.Instr().Args) || !mayReturnFailure(closure.Arg(int(store.Arg(0).Reg)), deferred) {
			continue
		}
		call := store.Arg(1).Plain()
		isOfSystem := call.Instr().Calls() && rpc.IsInternals(rpc.PackageOf(call.Instr().Callee())) && !slices.ContainsFunc(operands(call), isError)
		if isOfSystem && mayOverwriteFailure(store) && c.leadsOut(deferred.Func) {
			name := rpc.Short(call.Instr().Callee())
			c.report(ruleClearedError, store, name, "replaces a failure with the error of "+name+
				", so when that succeeds clients see success; give it a variable of its own, and return the failure")
		}
	}
}

func isError(site ir.Site) bool { return site.Instr().Sort == ir.Error }

// mayReturnFailure reports whether a variable is its function's named error, and is given one after a call is deferred.
func mayReturnFailure(variable, deferred ir.Site) bool {
	isReturned := func(load ir.Site) bool {
		return load.Instr().Op == ir.Load && isError(load) && slices.ContainsFunc(load.Uses(), func(ret ir.Site) bool { return ret.Instr().Op == ir.Return })
	}
	isFailure := func(store ir.Site) bool {
		return store.Instr().Op == ir.Store && deferred.Dominates(store) && !store.Arg(1).IsBlank()
	}
	return variable.Instr().Op == ir.Alloc && slices.ContainsFunc(variable.Uses(), isReturned) && slices.ContainsFunc(variable.Uses(), isFailure)
}

// mayOverwriteFailure reports whether a store to a captured error has no condition but that the error is not nil, and is its last.
func mayOverwriteFailure(store ir.Site) bool {
	isOwnFailure := func(test ir.Test) bool {
		cond := ir.Site{Func: store.Func, Reg: test.Cond}
		return cond.ProvesFailure(test.Holds) && cond.Arg(0).Instr().Op == ir.Load && cond.Arg(0).Arg(0) == store.Arg(0)
	}
	keepsOld := slices.ContainsFunc(store.Arg(0).Uses(), func(other ir.Site) bool {
		return other != store && other.Instr().Op == ir.Store && store.Dominates(other)
	})
	return !keepsOld && !slices.ContainsFunc(store.Tests(), func(test ir.Test) bool { return !isOwnFailure(test) })
}

// assignments returns the values that can have been given to a variable.
func assignments(site ir.Site, seen map[ir.Site]bool) (values []ir.Site) {
	if site = site.Plain(); seen[site] {
		return nil
	}
	seen[site] = true
	switch instr := site.Instr(); {
	case instr.Op == ir.Phi:
		for _, edge := range operands(site) {
			values = append(values, assignments(edge, seen)...)
		}
	case instr.Op == ir.Load && site.Arg(0).Instr().Op == ir.Alloc:
		for _, use := range site.Arg(0).Uses() {
			if use.Instr().Op == ir.Store && use.Arg(0) == site.Arg(0) && slices.Contains(use.Readers(), site) {
				values = append(values, assignments(use.Arg(1), seen)...)
			}
		}
	default:
		values = []ir.Site{site}
	}
	return values
}

// isCleanUp reports whether a call is made for its effect. One that is given an error may map it, and one whose other
// results are used is another way to the answer. It can succeed, unlike one that only builds an error, if it is a
// database's or the system's, if it is a method that takes a context, or if the function itself asks whether it failed.
// Such a method is asked for the answer, though, where the return itself calls it: return nil, s.fallBack(ctx).
func isCleanUp(call, err ir.Site) bool {
	if !call.Instr().Calls() || slices.ContainsFunc(operands(call), isError) {
		return false
	}
	for i := range int(call.Instr().Results) - 1 {
		if !call.Result(i).IsDropped() {
			return false
		}
	}
	key := call.Instr().Callee()
	acts := call.Instr().Has(ir.OnReceiver) && call.Instr().Has(ir.Assigned) && len(call.Instr().Args) > 1 && call.Arg(1).Instr().Sort == ir.Context
	if (acts || rpc.IsInternals(rpc.PackageOf(key))) && rpc.FuncOf(key).Role == rpc.NoRole {
		return true
	}
	for cond := range err.Func.Sites {
		if cond.ComparesNil() && cond.Arg(0).Plain().Instr().Op != ir.Phi && slices.Equal(assignments(cond.Arg(0), map[ir.Site]bool{}), []ir.Site{err}) {
			return true
		}
	}
	return false
}

// followsFailure reports whether a call and a return are both in the branch of one failure that has not been recognised.
// A second call of what failed asks for the same error again: if rows.Err() != nil { return nil, rows.Err() }.
func (c *checker) followsFailure(call, ret ir.Site) bool {
	return !c.guardAt(call).Recognises() && slices.ContainsFunc(ret.Func.Guards, func(guard ir.Guard) bool {
		return slices.ContainsFunc(guard.Tests, func(test ir.Test) bool {
			isSure := test.Holds || len(guard.Tests) == 1 // the else of err == nil && ready may have no error
			failed := isSure && test.Subject != ir.None && ir.Site{Func: call.Func, Reg: test.Cond}.ProvesFailure(test.Holds) &&
				call.Func.Instrs[test.Subject].Callee() != call.Instr().Callee() && !closes(call, ir.Site{Func: call.Func, Reg: test.Subject})
			return failed && slices.Contains(call.Tests(), test) && slices.Contains(ret.Tests(), test)
		})
	})
}

// closes reports whether a call closes what has just failed, which a library may answer with the same error.
func closes(call, failure ir.Site) bool {
	isClose := rpc.LastName(call.Instr().Callee()) == "Close" && call.Instr().Has(ir.OnReceiver)
	return isClose && slices.ContainsFunc(assignments(failure, map[ir.Site]bool{}), func(err ir.Site) bool {
		failed, _ := err.Producer()
		return failed.Instr().Has(ir.OnReceiver) && failed.Arg(0) == call.Arg(0)
	})
}

// checkOtherContext covers the branch for one context's end that returns the Err of another:
//
//	case <-s.life.Done():
//		return nil, ctx.Err()
func (c *checker) checkOtherContext(ret ir.Site) {
	if !isExplicit(ret) || answers(ret) {
		return
	}
	asked, found := solve.ContextOfError(errorOf(ret))
	if !found {
		return
	}
	for _, test := range ret.Guard().Tests {
		if ended, ok := solve.EndedContext(ir.Site{Func: ret.Func, Reg: test.Cond}, test.Holds); ok && c.outlives(asked, ended) && c.leadsOut(ret.Func) {
			c.report(ruleClearedError, ret, "context", "returns one context's Err when another has ended, so the error is nil and clients see success; "+
				"return the Err of the one that ended, or a status such as Unavailable")
		}
	}
}

// outlives reports whether a context is proven to be alive at some end of another.
func (c *checker) outlives(asked, ended ir.Site) bool {
	if made, _ := ended.Producer(); made.Instr().Callee() == "context.WithTimeout" || made.Instr().Callee() == "context.WithDeadline" {
		return made.Arg(0) == asked
	}
	return c.isCalls(asked) && c.isServers(ended) || c.isServers(asked) && c.isCalls(ended)
}

// isCalls reports whether a context is the one that the call came with.
func (c *checker) isCalls(ctx ir.Site) bool {
	if instr := ctx.Instr(); instr.Op == ir.Invoke && ctx.Arg(0).Instr().Side == rpc.ServerSide {
		return true
	}
	return ctx.Instr().Op == ir.Param && c.ReadsAt(ctx, nil) == cause.Call
}

// isServers reports whether a context is kept in a field that owes nothing to the call.
func (c *checker) isServers(ctx ir.Site) bool {
	return ctx.Instr().Op == ir.Load && ctx.Arg(0).Instr().Op == ir.FieldAddr && c.ReadsAt(ctx, nil) == cause.Other
}
