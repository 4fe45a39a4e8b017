package errflow

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// This file follows errors through the channels and groups that a function keeps to itself.

// selected returns what a select receives as the given result.
func (f *function) selected(choice *ssa.Select, result int) flow.Set {
	if channel := selectedChannel(choice, result); channel != nil {
		return f.received(channel, f.sent)
	}
	return flow.Unknown("a channel")
}

func selectedChannel(choice *ssa.Select, result int) ssa.Value {
	index := 1 // the first two results are the case and its ok
	for _, state := range choice.States {
		if state.Dir != types.RecvOnly {
			continue
		}
		if index++; index == result {
			return state.Chan
		}
	}
	return nil
}

func (f *function) sent(value ssa.Value, at ssa.Instruction) flow.Set {
	return f.seenFrom(f.owner(at), value, at)
}

// carried returns one field of a struct that comes over a channel, or nil if it comes from elsewhere.
func (f *function) carried(of ssa.Value, field int) flow.Set {
	var channel ssa.Value
	if receive, ok := tupleOf(of).(*ssa.UnOp); ok && receive.Op == token.ARROW {
		channel = receive.X
	} else if choice, ok := tupleOf(of).(*ssa.Select); ok && of != choice {
		channel = selectedChannel(choice, of.(*ssa.Extract).Index)
	}
	if channel == nil {
		return nil
	}
	return f.received(channel, func(value ssa.Value, _ ssa.Instruction) flow.Set {
		made, ok := cmp.Or(addressOf(value), value).(*ssa.Alloc)
		if !ok || made.Comment != "complit" {
			return flow.Unknown("a channel")
		}
		var origins flow.Set
		for _, store := range f.fieldStores(made, field) {
			origins = origins.Union(f.sent(store.Val, store))
		}
		return origins
	})
}

// received returns all that the function and its closures send on a channel of their own.
func (f *function) received(channel ssa.Value, errorsIn func(ssa.Value, ssa.Instruction) flow.Set) flow.Set {
	made := f.sources(channel)
	origins := flow.Set{{}}
	if slices.ContainsFunc(made, func(v ssa.Value) bool { _, ok := v.(*ssa.MakeChan); return !ok }) {
		return flow.Unknown("a channel")
	}
	send := func(to, value ssa.Value, at ssa.Instruction) {
		if value != nil && f.mayBe(to, made) {
			origins = origins.Union(errorsIn(value, at))
		}
	}
	for instr := range f.nest {
		switch instr := instr.(type) {
		case *ssa.Send:
			send(instr.Chan, instr.X, instr)
		case *ssa.Select:
			for _, state := range instr.States {
				send(state.Chan, state.Send, instr)
			}
		default:
			if f.handsOn(instr, made) {
				origins = origins.Union(flow.Unknown("a channel that is handed on"))
			}
		}
	}
	return origins
}

func (f *function) mayBe(v ssa.Value, values []ssa.Value) bool {
	return slices.ContainsFunc(f.sources(v), func(from ssa.Value) bool { return slices.Contains(values, from) })
}

// handsOn reports whether an instruction lets other code at one of the values.
func (f *function) handsOn(instr ssa.Instruction, values []ssa.Value) bool {
	same := func(v ssa.Value) bool {
		return len(values) > 0 && types.AssignableTo(values[0].Type(), operandOf(v).Type()) && f.mayBe(operandOf(v), values)
	}
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		_, isBuiltin := instr.Common().Value.(*ssa.Builtin)
		return !isBuiltin && slices.ContainsFunc(instr.Common().Args, same)
	case *ssa.Store:
		return !f.isCell(instr.Addr) && same(instr.Val)
	}
	return false
}

// waited returns what an errgroup's Wait does: the errors of its callbacks.
func (f *function) waited(group ssa.Value) flow.Set {
	made := f.sources(group)
	origins := flow.Set{{}}
	for _, from := range made {
		_, isNew := from.(*ssa.Alloc)
		if call, ok := tupleOf(from).(*ssa.Call); !isNew && (!ok || f.targetOf(call).name() != "WithContext") {
			origins = origins.Union(flow.Unknown("a group made elsewhere"))
		}
	}
	for instr := range f.nest {
		call, ok := instr.(*ssa.Call)
		if !ok {
			continue
		}
		owner := f.owner(call)
		switch t := owner.targetOf(call); {
		case t.receiver() == nil || !types.Identical(t.receiver().Type(), group.Type()):
			if f.handsOn(call, made) {
				origins = origins.Union(flow.Unknown("a group that is handed on"))
			}
		case len(t.args) == 2 && f.unit.isCallback(t.args[1].Type()) && f.mayBe(t.receiver(), made):
			errors := owner.errorsOf(t.args[1], call)
			if owner != f {
				errors = errors.Bind(f.binding(target{local: owner}, call, nil))
			}
			origins = origins.Union(errors)
		}
	}
	return origins
}
