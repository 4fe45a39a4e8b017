package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// place is a block, or the edge from it to another.
type place struct {
	block, to *ssa.BasicBlock
	pos       token.Pos
}

func placeOf(instr ssa.Instruction) place { return place{block: instr.Block(), pos: instr.Pos()} }

// condition returns what decides that an edge is taken, and whether it is taken when that holds.
func (p place) condition() (cond ssa.Value, holds bool) {
	branch, ok := last(p.block).(*ssa.If)
	if !ok || p.to == nil || p.block.Succs[0] == p.block.Succs[1] {
		return nil, false
	}
	return branch.Cond, p.to == p.block.Succs[0]
}

// reaches reports whether there is a way from one block into another. Each step must be allowed, if there is a rule.
func reaches(from, to *ssa.BasicBlock, allowed func(place) bool) bool {
	seen := make([]bool, len(from.Parent().Blocks))
	for todo := []*ssa.BasicBlock{from}; len(todo) > 0; todo = todo[1:] {
		for _, next := range todo[0].Succs {
			if seen[next.Index] || allowed != nil && !allowed(place{block: todo[0], to: next}) {
				continue
			}
			if next == to {
				return true
			}
			seen[next.Index], todo = true, append(todo, next)
		}
	}
	return false
}

// paths returns what the ways from an error's definition to a place have found out about it.
func (f *function) paths(subject ssa.Value, at place) flow.Paths {
	found := f.pathsInto(subject, at.block)
	if cond, holds := at.condition(); cond != nil {
		found = f.given(found, subject, cond, holds)
	}
	return found
}

// given adds to paths what a condition's answer proves about the subject.
func (f *function) given(paths flow.Paths, subject, cond ssa.Value, holds bool) flow.Paths {
	if c, ok := cond.(*ssa.Const); ok && c.Value != nil && constant.BoolVal(c.Value) != holds {
		return nil
	}
	for _, q := range f.questions(cond) {
		switch {
		case q.subject != subject:
		case holds:
			paths = paths.And(q.yes)
		default:
			paths = paths.And(q.no)
		}
	}
	return paths
}

func (f *function) pathsInto(subject ssa.Value, block *ssa.BasicBlock) flow.Paths {
	defined, ok := subject.(interface{ Block() *ssa.BasicBlock })
	if len(block.Preds) == 0 || ok && defined.Block() == block {
		return flow.Always()
	}
	key := cellAt{subject, block}
	if known, ok := f.tests.paths[key]; ok {
		return known
	}
	memo(&f.tests.paths, key, flow.Always()) // for a loop made with goto
	var found flow.Paths
	for _, pred := range block.Preds {
		// Going round a loop only adds tests, so its back edge adds no way in.
		if block.Dominates(pred) {
			continue
		}
		if edge := f.paths(subject, place{block: pred, to: block}); found == nil {
			found = edge
		} else {
			found = found.Or(edge)
		}
	}
	return memo(&f.tests.paths, key, found)
}

// predicate summarizes a function that answers a question about an error or a code, such as IsNotFound.
func (f *function) predicate() *flow.Predicate {
	if f.tests.asked {
		return f.tests.predicate
	}
	f.tests.asked = true
	results := f.Signature.Results()
	index := slices.IndexFunc(f.Params, func(param *ssa.Parameter) bool { return f.unit.tracked(param.Type()) })
	if index < 0 || results.Len() != 1 || !isBasic(results.At(0).Type(), types.IsBoolean) {
		return nil
	}
	param, predicate := f.Params[index], &flow.Predicate{Index: index}
	for _, ret := range f.returns() {
		before, answer := f.paths(param, placeOf(ret)), f.value(ret.Results[0])
		predicate.True = predicate.True.Or(f.given(before, param, answer, true))
		predicate.False = predicate.False.Or(f.given(before, param, answer, false))
	}
	// If an error can get both answers, something that we don't follow decides, and only the function's name tells what.
	vague := predicate.True.Any(func(t flow.Test) bool { return t.Op == flow.Asks && !rpc.IsNamed(t.Key) })
	if vague || len(predicate.True.And(predicate.False)) > 0 {
		named := flow.Test{Op: flow.Asks, Holds: true, Key: f.key()}
		predicate.True, predicate.False = predicate.True.And(flow.Only(named)), predicate.False.And(flow.Only(named.Not()))
	}
	f.tests.predicate = predicate
	return predicate
}
