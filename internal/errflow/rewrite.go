package errflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// This file works out what calls and deferred functions leave in a cell.

// contentOf returns the origins of a cell that a caller set, or that other functions may have rewritten.
func (f *function) contentOf(c *content) flow.Set {
	if c.kind == incoming {
		if free, ok := c.cell.(*ssa.FreeVar); ok {
			return flow.Set{{Kind: flow.Param, Index: captured + slices.Index(f.FreeVars, free)}}
		}
		if param, ok := c.cell.(*ssa.Parameter); ok {
			return flow.Set{{Kind: flow.Param, Index: f.paramIndex(param)}}
		}
		return flow.Set{{}}
	}
	origins := f.at(f.reaching(c.cell, c.at), placeOf(c.at))
	if call, ok := c.at.(ssa.CallInstruction); ok {
		return f.rewrite(origins, c.cell, call, c.at)
	}
	for _, deferred := range slices.Backward(f.writersOf(c.cell).deferred) {
		switch {
		case deferred.Block().Dominates(c.block):
			origins = f.rewrite(origins, c.cell, deferred, c.at)
		case reaches(deferred.Block(), c.block, nil):
			origins = origins.Map(doubtPlain).Union(f.rewrite(origins, c.cell, deferred, c.at))
		}
	}
	return origins
}

func doubtPlain(o flow.Origin) flow.Origin {
	if o.Kind == flow.Plain || o.Symbolic() {
		return o.With(flow.Unsure)
	}
	return o
}

// rewrite returns what a cell holds after a call that was given its address, or a closure that writes it.
func (f *function) rewrite(before flow.Set, cell ssa.Value, call ssa.CallInstruction, when ssa.Instruction) flow.Set {
	after := func(t target, index int) flow.Set {
		summary := t.summary(f.unit)
		if summary == nil {
			return flow.Unknown("a call that rewrites " + cell.Name())
		}
		at := slices.IndexFunc(summary.Outs, func(out flow.Out) bool { return out.Index == index })
		if at < 0 {
			return before
		}
		origins := summary.Outs[at].Origins
		if _, deferred := call.(*ssa.Defer); deferred {
			origins = origins.Map(func(o flow.Origin) flow.Origin {
				if o.Kind == flow.Param || o.Kind == flow.Nil {
					return o
				}
				return o.With(flow.Deferred)
			})
		}
		return origins.Bind(f.binding(t, when, map[int]flow.Set{index: before}))
	}
	callee := f.targetOf(call)
	if at := slices.Index(callee.args, cell); at >= 0 {
		return after(callee, callee.base()+at)
	}
	if callee.closure != nil && slices.Contains(callee.closure.Bindings, cell) {
		return after(callee, captured+slices.Index(callee.closure.Bindings, cell))
	}
	for _, arg := range callee.args {
		if closure, ok := operandOf(arg).(*ssa.MakeClosure); ok && slices.Contains(closure.Bindings, cell) {
			return before.Union(after(f.targetOfValue(closure, nil), captured+slices.Index(closure.Bindings, cell)))
		}
	}
	return flow.Unknown("a call that rewrites " + cell.Name())
}
