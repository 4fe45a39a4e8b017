package clientcheck

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// responseBesideError judges a look at a unary call's response where the call is known to have failed:
//
//	if err != nil && order != nil {
func (c clients) responseBesideError(call ir.Site) []report.Finding {
	err, fails := errorOf(call)
	if !fails || call.Instr().Results != 2 || call.Result(0).Instr().Side != rpc.NoSide || !c.IsClientCall(call) {
		return nil
	}
	for _, use := range c.uses(call.Result(0)) {
		// Returning or printing it expects nothing of it.
		op := use.Instr().Op
		if op != ir.FieldAddr && op != ir.Compute && !use.ComparesNil() || !c.hasFailed(err, use) {
			continue
		}
		// A wrapper or a stand-in with a client's signature can return both.
		if wrappers, _ := c.Callees(call); len(wrappers) > 0 || !c.Source(err).OnlyRemote() {
			return nil
		}
		return []report.Finding{{
			Rule: ruleResponseBesideError, At: use.Span(), Origin: c.Source(err).Name,
			Message: call.Func.Name + " looks at the response of a call that failed, which is always nil; have the server put what is needed into the status's details",
		}}
	}
	return nil
}

// hasFailed reports whether every way to an instruction passes err != nil.
func (c clients) hasFailed(err, at ir.Site) bool {
	blocks := at.Func.Blocks
	for index := at.Func.BlockOf(at.Reg); index > 0; index = blocks[index].Idom {
		if preds := blocks[index].Preds; len(preds) == 1 && len(blocks[preds[0]].Succs) == 2 {
			test := at.Func.TestInto(preds[0], index)
			if cond := (ir.Site{Func: at.Func, Reg: test.Cond}); cond.ProvesFailure(test.Holds) && c.Resolve(cond.Arg(0)) == err {
				return true
			}
		}
	}
	return false
}
