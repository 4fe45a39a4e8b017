package errflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file finds the statuses and details that are built and never used.

func (f *function) recordUnused(call *ssa.Call) {
	results := f.calls[call]
	if len(results) == 0 || f.isInit() {
		return
	}
	t := f.targetOf(call)
	if t.Role == rpc.AddsDetails {
		if copied := extractOf(call, 0); len(results) == 1 && f.isUnused(call) || len(results) > 1 && (copied == nil || f.isUnused(copied)) {
			f.slip(flow.DetailsDropped, call.Pos(), t.name(), flow.Origin{})
		}
		return
	}
	at := f.span(call.Pos())
	builtHere := func(o flow.Origin) bool {
		return o.Kind == flow.Status && o.Family != rpc.NoFamily && (at.Contains(o.Born().At.Start) || t.Role == rpc.Keeps && f.unit.isError(call.Type()))
	}
	if len(results) != 1 || f.unit.isCode(call.Type()) || !f.isUnused(call) || !results[0].Failures().All(builtHere) || !f.onlyBuilds(t) {
		return
	}
	kind := flow.StatusDropped
	if f.source().assigned[call.Pos()] {
		if !inBranch(call.Block()) {
			return // a default, and no failure
		}
		kind = flow.StatusOverwritten
	}
	f.slip(kind, call.Pos(), "", results[0].Failures()[0])
}

// onlyBuilds reports whether a call has no point but its result. A helper that is given a stream or a callback may have.
func (f *function) onlyBuilds(t target) bool {
	return t.Role != rpc.NoRole || !slices.ContainsFunc(t.args, func(arg ssa.Value) bool {
		side, _ := rpc.StreamOf(arg.Type())
		return side != rpc.NoSide || f.unit.isCallback(arg.Type())
	}) && (t.receiver() == nil || slices.ContainsFunc(t.args, func(arg ssa.Value) bool { return f.unit.isCode(arg.Type()) }))
}

func (f *function) isUnused(v ssa.Value) bool {
	return !slices.ContainsFunc(referrers(v), func(instr ssa.Instruction) bool {
		switch instr := instr.(type) {
		case *ssa.MakeInterface:
			return !f.isUnused(instr)
		case *ssa.Store:
			return !f.isDeadStore(instr)
		}
		return true
	})
}

// isDeadStore reports whether a local variable is set again, on every path, before anything can read it.
func (f *function) isDeadStore(store *ssa.Store) bool {
	cell, ok := store.Addr.(*ssa.Alloc)
	if !ok || !f.isCell(cell) || slices.ContainsFunc(referrers(cell), func(instr ssa.Instruction) bool {
		closure, ok := instr.(*ssa.MakeClosure)
		return ok && slices.ContainsFunc(referrers(closure), func(use ssa.Instruction) bool { _, deferred := use.(*ssa.Defer); return !deferred })
	}) {
		return false
	}
	seen := map[*ssa.BasicBlock]bool{}
	var isRead func(block *ssa.BasicBlock, start int) bool
	isRead = func(block *ssa.BasicBlock, start int) bool {
		for _, instr := range block.Instrs[start:] {
			if next, ok := instr.(*ssa.Store); ok && next.Addr == cell {
				return false
			}
			if _, leaves := instr.(*ssa.RunDefers); leaves || slices.Contains(referrers(cell), instr) {
				return true
			}
		}
		return slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
			fresh := !seen[next]
			seen[next] = true
			return fresh && isRead(next, 0)
		})
	}
	return !f.writersOf(cell).escapes && !isRead(store.Block(), slices.Index(store.Block().Instrs, ssa.Instruction(store))+1)
}
