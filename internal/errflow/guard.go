package errflow

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// reason is why control reaches a place.
type reason struct {
	flow.Guard
	// failure is the error that the place answers, and tested the nearest one that was tested, even if found nil.
	failure, tested ssa.Value
	// explicit marks the body of an if, an else or a case, as opposed to code that is fallen through to.
	explicit bool
	// dead marks a place that its own condition rules out.
	dead bool
}

func (f *function) reasonAt(p place) *reason {
	p.pos = token.NoPos
	if cond, _ := p.condition(); cond == nil {
		p.to = nil
	}
	if known, ok := f.reasons[p]; ok {
		return known
	}
	why := memo(&f.reasons, p, &reason{})
	var edges []place
	edges, why.explicit = f.deciding(p)
	byValue := false
	var asked []ssa.Value
	for i, edge := range edges {
		guard, subjects := f.guardOf(edge)
		asked, byValue = append(asked, subjects...), byValue || len(subjects) == 0
		if i > 0 && guard.Form != why.Form {
			guard.Form = flow.Check
		}
		why.Bounds, why.Empty = guard.Bounds && (i == 0 || why.Bounds), guard.Empty && (i == 0 || why.Empty)
		why.Form, why.Reads, why.Name = guard.Form, why.Reads.Union(guard.Reads), strings.TrimSpace(why.Name+" "+guard.Name)
	}
	if len(edges) > 0 {
		why.dead = len(edges) == 1 && why.Empty && f.isNeverEmpty(edges[0])
		why.Within = f.withinOf(edges[len(edges)-1].block)
	}
	f.findFailure(why, p, byValue && why.explicit)
	switch {
	case why.failure != nil && (!byValue || !why.explicit || slices.Contains(asked, why.failure)):
		why.Guard = flow.Guard{Form: flow.Failure, Tests: why.Tests, Indirect: why.Indirect, Args: f.argsOf(why.failure)}
	case !byValue:
		why.Guard = flow.Guard{}
	}
	return why
}

func (f *function) argsOf(failure ssa.Value) flow.Reads {
	call, ok := tupleOf(failure).(*ssa.Call)
	if !ok {
		return flow.Reads{}
	}
	t := f.targetOf(call)
	if t.receiver() != nil {
		t = target{args: t.args[1:]}
	}
	reads := f.inputReads(t)
	for _, arg := range t.args {
		reads = reads.Union(f.amendments(arg, call))
	}
	return reads
}

func isBranchBody(block *ssa.BasicBlock) bool {
	switch block.Comment {
	case "if.then", "if.else", "switch.body", "typeswitch.body", "select.body":
		return !slices.ContainsFunc(block.Preds, func(pred *ssa.BasicBlock) bool { _, ok := last(pred).(*ssa.If); return !ok })
	}
	return false
}

// deciding returns the conditional edges that lead to a place, innermost first: all the operands of its && and ||.
func (f *function) deciding(p place) (edges []place, explicit bool) {
	const maxSteps = 8
	if p.to != nil {
		return f.fallenThrough(p), false
	}
	block := p.block
	for range maxSteps {
		switch {
		case len(block.Preds) == 0:
			return nil, false
		case isBranchBody(block):
			return operands(block), true
		case len(block.Preds) == 1 && len(block.Preds[0].Succs) == 2:
			edge := place{block: block.Preds[0], to: block}
			if cond, _ := edge.condition(); strings.HasSuffix(block.Comment, "switch.next") && isCaseOfValue(cond) {
				return []place{edge}, true // a default
			}
			if !isLoop(block) && !isLoop(block.Preds[0]) {
				return f.fallenThrough(edge), false
			}
			return nil, false
		case isLoop(block):
			return nil, false
		}
		block = block.Idom()
		if !isBranchBody(block) && len(block.Preds) == 1 {
			return nil, false
		}
	}
	return nil, false
}

func isLoop(block *ssa.BasicBlock) bool {
	return strings.HasPrefix(block.Comment, "for.") || strings.HasPrefix(block.Comment, "range")
}

func isCaseOfValue(cond ssa.Value) bool {
	if compare, ok := cond.(*ssa.BinOp); ok {
		_, isConstant := compare.Y.(*ssa.Const)
		return compare.Op == token.EQL && isConstant && rpc.NamedOf(compare.X.Type()) != nil || compare.Op == token.EQL && len(referrers(compare.X)) > 1
	}
	_, isAssertion := tupleOf(cond).(*ssa.TypeAssert)
	return isAssertion
}

func operands(body *ssa.BasicBlock) []place {
	var edges []place
	for todo := []*ssa.BasicBlock{body}; len(todo) > 0; todo = todo[1:] {
		for _, pred := range slices.Backward(todo[0].Preds) {
			if len(pred.Succs) != 2 || slices.ContainsFunc(edges, func(edge place) bool { return edge.block == pred }) {
				continue
			}
			if edges = append(edges, place{block: pred, to: todo[0]}); strings.HasPrefix(pred.Comment, "cond.") {
				todo = append(todo, pred)
			}
		}
	}
	return edges
}

// fallenThrough returns the edge unless the other branch fails: passing one check says nothing about a later failure.
func (f *function) fallenThrough(edge place) []place {
	other := edge.block.Succs[0]
	if other == edge.to {
		other = edge.block.Succs[1]
	}
	ret, ok := last(other).(*ssa.Return)
	if ok && len(ret.Results) > 0 && !isNil(f.returned(ret, len(ret.Results)-1)) && !f.answers(ret) && f.unit.tracked(ret.Results[len(ret.Results)-1].Type()) {
		return nil
	}
	return []place{edge}
}

// returned returns a result as the return statement gives it, before any deferred function runs.
func (f *function) returned(ret *ssa.Return, index int) ssa.Value {
	v := f.value(ret.Results[index])
	if c, ok := v.(*content); ok && c.kind == rewritten {
		if _, deferred := c.at.(*ssa.RunDefers); deferred {
			return f.value(f.reaching(c.cell, c.at))
		}
	}
	return v
}

// answers reports whether a return gives a response beside its error.
func (f *function) answers(ret *ssa.Return) bool {
	if len(ret.Results) < 2 {
		return false
	}
	_, isConstant := f.returned(ret, 0).(*ssa.Const)
	return !isConstant
}

// findFailure looks for the nearest error that is known to be one. With none, an error that has only been told
// apart from others will do, as in a mapper, unless a condition on something else decides.
func (f *function) findFailure(why *reason, p place, decided bool) {
	const maxSteps = 24
	block := p.block
	if p.to == nil {
		block = block.Idom()
	}
	for step := 0; block != nil && step < maxSteps; block, step = block.Idom(), step+1 {
		branch, ok := last(block).(*ssa.If)
		if !ok {
			continue
		}
		for _, q := range f.questions(branch.Cond) {
			paths := f.paths(q.subject, p)
			if !paths.All(func(path flow.Path) bool { return len(path) > 0 }) {
				continue
			}
			if why.tested == nil && !decided {
				why.tested = q.subject
			}
			if paths.All(flow.Path.Fails) || why.tested == q.subject && !slices.ContainsFunc(paths, flow.Path.IsNil) {
				why.failure, why.Tests = q.subject, paths
				return
			}
		}
		why.Indirect = why.Indirect || slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool { return len(next.Preds) == 1 && next.Dominates(p.block) })
	}
}

// withinOf returns what the conditions of the branches around a block read.
func (f *function) withinOf(block *ssa.BasicBlock) flow.Reads {
	if block == nil {
		return flow.Reads{}
	}
	if known, ok := f.within[block]; ok {
		return known
	}
	reads := f.withinOf(block.Idom())
	if isBranchBody(block) {
		for _, edge := range operands(block) {
			if cond, _ := edge.condition(); cond != nil && len(f.questions(cond)) == 0 {
				reads = reads.Union(f.readsOf(cond))
			}
		}
	}
	return memo(&f.within, block, reads)
}

// guardOf describes one condition. If it is about errors, it also returns them.
func (f *function) guardOf(edge place) (flow.Guard, []ssa.Value) {
	cond, holds := edge.condition()
	if cond == nil {
		return flow.Guard{}, nil
	}
	var subjects []ssa.Value
	for _, q := range f.questions(cond) {
		subjects = append(subjects, q.subject)
	}
	for cond = f.value(cond); ; holds = !holds {
		not, ok := cond.(*ssa.UnOp)
		if !ok || not.Op != token.NOT {
			break
		}
		cond = f.value(not.X)
	}
	guard := flow.Guard{Form: flow.Check, Reads: f.readsOf(cond), Name: f.nameOf(cond, 0)}
	var found ssa.Value
	switch cond := cond.(type) {
	case *ssa.Extract:
		found = cond.Tuple
	case *ssa.BinOp:
		if choice, ok := tupleOf(cond.X).(*ssa.Select); ok {
			return f.selectGuard(choice, cond.Y, holds), nil
		}
		equality := cond.Op == token.EQL || cond.Op == token.NEQ
		guard.Empty = equality && isBlank(cond.Y) && holds == (cond.Op == token.EQL)
		guard.Bounds = guard.Empty || !equality
		if isNil(cond.Y) {
			found, holds = tupleOf(f.value(cond.X)), holds == (cond.Op == token.NEQ)
		}
	case *ssa.Call:
		if holds {
			guard.Name = flow.Affirmed + guard.Name
		}
	}
	call, isCall := found.(*ssa.Call)
	_, isLookup := found.(*ssa.Lookup)
	switch {
	case isCall && f.targetOf(call).key == "recover":
		guard.Form = flow.Recovered
	case len(subjects) > 0 || !isLookup && (!isCall || len(f.targetOf(call).args) < 2 || rpc.IsClientCall(call.Call.Signature())):
	case holds:
		guard.Form = flow.Hit
	default:
		guard.Form = flow.Miss
	}
	return guard, subjects
}

// isNeverEmpty recognises len(strings.Split(s, sep)) == 0, a common guard that cannot fire.
func (f *function) isNeverEmpty(edge place) bool {
	cond, _ := edge.condition()
	compare, ok := cond.(*ssa.BinOp)
	if !ok {
		return false
	}
	length, ok := compare.X.(*ssa.Call)
	if !ok || f.targetOf(length).key != "len" {
		return false
	}
	split, ok := f.value(length.Call.Args[0]).(*ssa.Call)
	return ok && f.targetOf(split).key == "strings.Split" && !isBlank(split.Call.Args[1])
}

func (f *function) selectGuard(choice *ssa.Select, index ssa.Value, holds bool) flow.Guard {
	if c, ok := index.(*ssa.Const); ok && holds && isBasic(c.Type(), types.IsInteger) && int(c.Int64()) < len(choice.States) {
		if done, ok := f.value(choice.States[c.Int64()].Chan).(*ssa.Call); ok && f.targetOf(done).key == "context.Context.Done" {
			return flow.Guard{Form: flow.Done, Reads: f.readsOf(done.Call.Value)}
		}
	}
	return flow.Guard{Form: flow.Check, Reads: flow.Reads{Sources: flow.Other}}
}

// nameOf returns the predicate, field or header that a condition is about.
func (f *function) nameOf(v ssa.Value, depth int) string {
	const maxDepth = 4
	if depth > maxDepth {
		return ""
	}
	switch v := f.value(v).(type) {
	case *ssa.BinOp:
		return strings.TrimSpace(f.nameOf(v.X, depth+1) + " " + f.nameOf(v.Y, depth+1))
	case *ssa.Extract:
		return f.nameOf(v.Tuple, depth+1)
	case *ssa.UnOp:
		return f.nameOf(v.X, depth+1)
	case *ssa.FieldAddr:
		return fieldName(v.X.Type(), v.Field)
	case *ssa.Call:
		if t := f.targetOf(v); t.key == "len" {
			return f.nameOf(t.args[0], depth+1)
		} else if depth == 0 {
			return t.key
		} else if t.path() == "strings" && len(t.args) > 0 {
			return f.nameOf(t.args[0], depth+1)
		}
		return f.targetOf(v).name() + "()"
	}
	return ""
}
