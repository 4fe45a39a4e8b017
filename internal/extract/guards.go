package extract

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file says why control reaches each block, in terms of the statements that the programmer wrote.

// edge is one outcome of a branch.
type edge struct{ from, to *ssa.BasicBlock }

// findGuards visits dominators first, so that a block can take over what holds for its dominator.
func (b *builder) findGuards(order []*ssa.BasicBlock, index []int) {
	around := make([]int, len(order)) // the innermost explicit guard of each block
	for i, block := range order {
		if block.Idom() == nil {
			continue
		}
		out, above := &b.out.Blocks[i], index[block.Idom().Index]
		out.Idom, out.Tested, around[i] = above, b.out.Blocks[above].Tested, around[above]
		guard := ir.Guard{Outer: around[i], Explicit: isBranchBody(block) || isDefault(block)}
		edges := edgeInto(block)
		isFallenTo := (len(edges) > 0 || endsCondition(block)) && !isLoop(block) && !isLoop(block.Idom()) && !b.otherBranchFails(block, index)
		if isBranchBody(block) || isFallenTo && endsCondition(block) {
			edges = operandsInto(block)
		}
		for _, edge := range edges {
			guard.Tests = append(guard.Tests, b.test(edge, index))
		}
		b.noteTested(out, guard.Tests)
		switch {
		case guard.Explicit, isFallenTo:
			b.out.Guards = append(b.out.Guards, guard)
			if out.Guard = len(b.out.Guards); guard.Explicit {
				around[i] = out.Guard
			}
		case len(block.Preds) > 1 && !isLoop(block) && around[i] == b.out.Blocks[above].Guard: // where a nested statement ends
			out.Guard = around[i]
		}
	}
}

// noteTested finds the error that a block's own tests are about. One that they prove nil is no longer of interest.
func (b *builder) noteTested(block *ir.Block, tests []ir.Test) {
	for _, test := range tests {
		cond := ir.Site{Func: b.out, Reg: test.Cond}
		provesNil := cond.ProvesFailure(!test.Holds) && cond.Arg(0).Instr().Sort != ir.Status
		switch {
		case test.Subject == ir.None:
		case !provesNil:
			block.Tested = test.Subject
			return
		case block.Tested == test.Subject && len(tests) == 1:
			block.Tested = ir.None
		}
	}
}

func isBranchBody(block *ssa.BasicBlock) bool {
	switch block.Comment {
	case "if.then", "if.else", "switch.body", "typeswitch.body", "select.body":
		return !slices.ContainsFunc(block.Preds, func(pred *ssa.BasicBlock) bool { return len(pred.Succs) != 2 })
	}
	return false
}

// isDefault recognises what follows the last case of a switch on a value or a type.
func isDefault(block *ssa.BasicBlock) bool {
	if !strings.HasSuffix(block.Comment, "switch.next") || len(block.Preds) != 1 || len(block.Preds[0].Succs) != 2 {
		return false
	}
	if len(block.Succs) == 2 && strings.HasSuffix(block.Succs[0].Comment, "switch.body") {
		return false // another case
	}
	switch cond := block.Preds[0].Instrs[len(block.Preds[0].Instrs)-1].(*ssa.If).Cond.(type) {
	case *ssa.BinOp:
		_, isConstant := cond.Y.(*ssa.Const)
		return isConstant && (rpc.NamedOf(cond.X.Type()) != nil || cond.X.Referrers() != nil && len(*cond.X.Referrers()) > 1)
	case *ssa.Extract:
		_, asserts := cond.Tuple.(*ssa.TypeAssert)
		return asserts
	}
	return false
}

func isLoop(block *ssa.BasicBlock) bool {
	return strings.HasPrefix(block.Comment, "for.") || strings.HasPrefix(block.Comment, "range")
}

// endsCondition recognises what follows an if, or nested ifs, whose body does not lead there. It is as good as an else:
//
//	if id != "" && cents > 0 { return reply, nil }
//	return nil, errBadRequest
func endsCondition(block *ssa.BasicBlock) bool {
	return block.Comment == "if.done" && !slices.ContainsFunc(block.Preds, func(pred *ssa.BasicBlock) bool {
		return len(pred.Succs) != 2 || pred != block.Idom() && !strings.HasPrefix(pred.Comment, "cond.") && pred.Comment != "if.then"
	})
}

// edgeInto returns the branch that leads to a block, if nothing else does.
func edgeInto(block *ssa.BasicBlock) []edge {
	if len(block.Preds) == 1 && len(block.Preds[0].Succs) == 2 {
		return []edge{{block.Preds[0], block}}
	}
	return nil
}

// operandsInto returns the branches on all the operands of a condition's && and ||, innermost first.
func operandsInto(block *ssa.BasicBlock) (edges []edge) {
	seen := map[*ssa.BasicBlock]bool{}
	for todo := []*ssa.BasicBlock{block}; len(todo) > 0; todo = todo[1:] {
		for _, pred := range slices.Backward(todo[0].Preds) {
			if len(pred.Succs) != 2 || seen[pred] {
				continue
			}
			if seen[pred], edges = true, append(edges, edge{pred, todo[0]}); strings.HasPrefix(pred.Comment, "cond.") {
				todo = append(todo, pred)
			}
		}
	}
	return edges
}

func (b *builder) test(e edge, index []int) ir.Test {
	return ir.TestOf(b.out.Last(index[e.from.Index]), e.from.Succs[0] == e.to)
}

// otherBranchFails reports whether the branch that a block was not taken for returns an error.
// Passing one check says nothing about why a later step fails. To call the next handler, or to send, is no failure.
func (b *builder) otherBranchFails(block *ssa.BasicBlock, index []int) bool {
	succs := block.Preds[len(block.Preds)-1].Succs
	ret := b.out.Last(index[succs[1-slices.Index(succs, block)].Index])
	if ret.Instr().Op != ir.Return || len(ret.Instr().Args) == 0 {
		return false
	}
	last := ret.Returned(len(ret.Instr().Args) - 1)
	answers := len(ret.Instr().Args) > 1 && ret.Returned(0).Instr().Op != ir.Const
	goesOn := last.Instr().Op == ir.CallValue && last.Arg(0).Instr().Op == ir.Param || last.Instr().Has(ir.OnReceiver) && last.Arg(0).Instr().Side != rpc.NoSide
	return last.Instr().Sort.Decisive() && last.Instr().Name != "nil" && !answers && !goesOn
}
