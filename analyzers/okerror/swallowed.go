package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

// checkSwallowed covers a handler that answers every failure of a store or a backend with an empty response.
// One that logs the error, or that has other grounds for the same answer, means to go on without it.
//
//	if err != nil { return &pb.ListOrdersResponse{}, nil }
func (c *checker) checkSwallowed(ret ir.Site) {
	fn := ret.Func
	if len(fn.Serves) == 0 || query.MatchString(fn.Name) || len(ret.Instr().Args) != 2 || !errorOf(ret).IsBlank() || !isExplicit(ret) || !isEmpty(responseOf(ret)) || ret.Instr().Has(ir.OfVariable) {
		return
	}
	if slices.ContainsFunc(fn.Instrs[ret.Block().Start:ret.Reg], isStatement) || len(ret.Guard().Tests) != 1 {
		return
	}
	guard := c.guardAt(ret)
	if guard.Form != cause.Answer || guard.Sorts() || guard.Indirect || !guard.Failed.Valid() || !c.canBeNil(ret) {
		return
	}
	for _, held := range c.ValuesAt(ret, ret.Block().Tested) {
		for _, failure := range c.Proven(c.Evidence(held)) {
			if outage := failure.Outage(true); outage != nil {
				c.report(ruleNilError, ret, rpc.Short(outage.Note), "answers "+rule.OwnFailure(outage.Note, outage.Site)+
					" with an empty response, so clients see success; return Internal, or Unavailable for an outage")
				return
			}
		}
	}
}

// isEmpty reports whether a response is nil, or a message with nothing in it.
func isEmpty(response ir.Site) bool {
	return response.IsBlank() || response.Instr().Op == ir.Alloc && len(response.Uses()) == 1
}

func isStatement(instr ir.Instr) bool { return instr.Calls() && !instr.Has(ir.Deferred) }
