package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// checkNil covers a failure's branch that returns an error which is nil on every path:
//
//	if err != nil { return nil, err }
//	if row == nil { return nil, err }
func (c *checker) checkNil(ret ir.Site) {
	if answers(ret) || ret.Instr().Has(ir.Bare) || !inBranch(ret) {
		return
	}
	err := errorOf(ret).Plain()
	at, id, origin, what := ret, ruleNilError, "", ""
	neverSet := err.IsBlank() && ret.Instr().Has(ir.OfVariable)
	if c.returnsWrongVariable(ret, err) {
		c.report(id, at, origin, "returns an earlier error, which can be nil here, in place of the one that it has just tested, so clients see success; return that one")
		return
	}
	if cause.IsEntry(ret.Func) && len(ret.Instr().Args) > 1 && hasOtherReason(ret, err) && c.canBeNil(ret) {
		c.report(id, at, origin, "returns an error that is nil when the rest of the condition holds, so clients see success with no response; give that case a status of its own")
		return
	}
	switch role := rpc.FuncOf(err.Instr().Callee()).Role; {
	case neverSet, isTestedNil(err, ret):
		if c.answersOther(ret, err) || !neverSet && cause.IsEntry(ret.Func) && c.refuses(ret) {
			what = "returns an error that is nil here, so clients see success on a failure's branch; "
		}
	case err.Instr().Op != ir.Call:
	case role == rpc.NoRole && slices.ContainsFunc(operands(err), isOK):
		at, id, what = err, ruleOKCode, buildsOK+makesNil
	case !isMadeOfNil(err, ret):
	case role == rpc.Wraps, role == rpc.NoRole && c.answersOther(ret, err):
		at, origin = err, rpc.Short(err.Instr().Name)
		what = "passes " + origin + " an error that is nil here, which gives nil, so clients see success; "
	case role != rpc.NoRole:
		at, what = err, "builds a status from an error that is nil here"+makesNil
	}
	if what != "" && c.leadsOut(ret.Func) && c.isAlwaysNil(ret) {
		c.report(id, at, origin, what+remedy(c.why(at)))
	}
}

// hasOtherReason recognises a branch that is taken for an error, and also for something else:
//
//	if err != nil || order == nil { return nil, err }
func hasOtherReason(ret, err ir.Site) bool {
	return isExplicit(ret) && cause.TakesEveryFailure(ret) && ret.Block().Tested == err.Reg &&
		slices.ContainsFunc(ret.Guard().Tests, func(test ir.Test) bool { return test.Subject == ir.None })
}

func isOK(site ir.Site) bool { return site.Instr().Sort == ir.Code && site.IsBlank() }

func operands(site ir.Site) []ir.Site {
	sites := make([]ir.Site, len(site.Instr().Args))
	for i := range sites {
		sites[i] = site.Arg(i)
	}
	return sites
}

// findsNil reports whether a test has found an error to be nil.
func findsNil(fn *ir.Func, test ir.Test) bool {
	cond := ir.Site{Func: fn, Reg: test.Cond}
	return test.Subject != ir.None && cond.ProvesFailure(!test.Holds)
}

// isTestedNil reports whether a test on the way to an instruction may have found an error, or its variable, to be nil.
func isTestedNil(err, at ir.Site) bool {
	since := err.Reg
	if err.Instr().Op == ir.Load {
		since = 0
	}
	return err.Instr().Sort == ir.Error && !err.IsBlank() && slices.ContainsFunc(at.TestsSince(since), func(test ir.Test) bool {
		return findsNil(at.Func, test) && cause.SameVariable(err, ir.Site{Func: at.Func, Reg: test.Cond}.Arg(0))
	})
}

// isMadeOfNil reports whether a call is given an error that was found nil, or that error's status or code.
func isMadeOfNil(site, at ir.Site) bool {
	call, _ := site.Producer()
	return call.Instr().Op == ir.Call && slices.ContainsFunc(operands(call), func(arg ir.Site) bool {
		sort := arg.Instr().Sort
		return isTestedNil(arg, at) || (sort == ir.Status || sort == ir.Code) && isMadeOfNil(arg, at)
	})
}

// answersOther reports whether the branch is that of another error's failure, which it has not recognised as harmless.
func (c *checker) answersOther(ret, err ir.Site) bool {
	isOfOther := func(test ir.Test) bool {
		cond := ir.Site{Func: ret.Func, Reg: test.Cond}
		return test.Subject != ir.None && cond.ProvesFailure(test.Holds) && !cause.SameVariable(cond.Arg(0), err)
	}
	if !isExplicit(ret) || !slices.ContainsFunc(ret.Guard().Tests, isOfOther) {
		return false
	}
	guard := c.guardAt(ret)
	return guard.Form == cause.Answer && !guard.Recognises()
}

// returnsWrongVariable covers a branch that does nothing with its own error, and returns one that is not always nil:
//
//	if err != nil && !isAbsent(err) { return err }
//	if saveErr := save(); saveErr != nil { return err }
func (c *checker) returnsWrongVariable(ret, err ir.Site) bool {
	if err.IsBlank() || err.Instr().Op == ir.Load || !isExplicit(ret) || len(ret.Guard().Tests) != 1 || isTestedNil(err, ret) {
		return false
	}
	cond := ir.Site{Func: ret.Func, Reg: ret.Guard().Tests[0].Cond}
	if !cond.ComparesNil() {
		return false
	}
	failed := cond.Arg(0)
	wasExcused := slices.ContainsFunc(err.Uses(), func(use ir.Site) bool { return use.Instr().Op == ir.Compare && use.Reg < failed.Reg })
	return wasExcused && failed.Instr().Op != ir.Load && len(failed.Uses()) == 1 && c.answersOther(ret, err) && c.leadsOut(ret.Func) && c.canBeNil(ret)
}

// refuses reports whether a handler's branch can only be meant as a failure: it has no response, or it rejects the request.
func (c *checker) refuses(ret ir.Site) bool {
	guard := c.guardAt(ret)
	return len(ret.Instr().Args) > 1 || isExplicit(ret) && (guard.Form == cause.Miss || guard.Form == cause.Check && guard.Reads.OnlyRequest())
}

func isNil(held *solve.Failure) bool { return held.Value.IsNil() }

// isAlwaysNil reports whether a return is reached, and only ever with a nil error that no deferred call replaces.
func (c *checker) isAlwaysNil(ret ir.Site) bool {
	return c.canBeNil(ret) && !slices.ContainsFunc(c.ValuesAt(ret, errorOf(ret).Reg), func(held *solve.Failure) bool { return !isNil(held) })
}

func (c *checker) canBeNil(ret ir.Site) bool {
	return slices.ContainsFunc(c.ValuesAt(ret, ret.Instr().Args[len(ret.Instr().Args)-1]), func(held *solve.Failure) bool {
		return isNil(held) && c.Passes(held.Value)
	})
}
