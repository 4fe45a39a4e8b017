package extract

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file leaves out the statements that only print constants, numbers and texts. They have no bearing on errors,
// so adding one changes no summary:
//
//	log.Printf("order %s has %d items", id, count)

// idlePrints returns the instructions of such statements.
func (u *unit) idlePrints(block *ssa.BasicBlock) (idle []ssa.Instruction) {
	for _, instr := range block.Instrs {
		call, ok := instr.(*ssa.Call)
		if !ok || !u.prints(call) {
			continue
		}
		parts, values := []ssa.Instruction{call}, call.Call.Args
		if call.Call.Signature().Variadic() && len(values) > 0 {
			var listed []ssa.Value
			if last := values[len(values)-1]; !isNil(last) {
				if listed, parts = unpack(last, parts); listed == nil {
					continue
				}
			}
			values = slices.Concat(values[:len(values)-1], listed)
		}
		if !slices.ContainsFunc(values, mayTellOfError) {
			idle = append(idle, parts...)
		}
	}
	return idle
}

func (u *unit) prints(call *ssa.Call) bool {
	switch callee := call.Call.Value.(type) {
	case *ssa.Builtin:
		return callee.Name() == "print" || callee.Name() == "println"
	case *ssa.Function:
		return callee.Object() != nil && len(*call.Referrers()) == 0 && rpc.OnlyPrints(u.key(callee.Object()))
	}
	return false
}

// unpack returns the values in a list of variadic arguments, and adds to parts the instructions that pack them.
// It returns no values for any other list.
func unpack(list ssa.Value, parts []ssa.Instruction) (values []ssa.Value, _ []ssa.Instruction) {
	whole, ok := list.(*ssa.Slice)
	if !ok {
		return nil, nil
	}
	array, ok := whole.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return nil, nil
	}
	parts = append(parts, array)
	for _, use := range *array.Referrers() {
		if parts = append(parts, use); use != whole {
			parts = append(parts, *use.(ssa.Value).Referrers()...)
		}
	}
	for _, element := range literalElements(list) {
		if box, ok := element.(*ssa.MakeInterface); ok && len(*box.Referrers()) == 1 {
			parts, element = append(parts, box), box.X
		}
		values = append(values, element)
	}
	return values, parts
}

// mayTellOfError is true of what a call returns, which may be an error's text.
func mayTellOfError(v ssa.Value) bool {
	switch v.(type) {
	case *ssa.Call, *ssa.Extract:
		return true
	}
	_, isBasic := v.Type().(*types.Basic)
	return !isBasic && !rpc.IsContext(v.Type())
}
