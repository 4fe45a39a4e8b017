package errflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file follows a google.rpc.Status message, whose code is a plain integer in a field.

// statusLiteral covers a google.rpc.Status message that is written out and then made into a status.
func (f *function) statusLiteral(made *ssa.Alloc) flow.Set {
	fields := f.literalFields(made.Type(), made)
	at := slices.Index(fields.names, "Code")
	for _, instr := range referrers(made) {
		call, ok := instr.(*ssa.Call)
		if !ok || !fields.known || f.targetOf(call).Role != rpc.Keeps {
			continue
		}
		if at < 0 {
			return f.build(f.bear(flow.Origin{How: flow.CodeUnset}, placeOf(call), nil), rpc.GRPC, call, f.textOf(fields.values))
		}
		codes := f.codeIn(fields.values[at], placeOf(call))
		return f.build(codes, rpc.GRPC, call, f.textOf(slices.Delete(fields.values, at, at+1)))
	}
	return flow.Unknown("a status message")
}

// codeIn returns the codes in the Code field of a status message, which is a plain integer.
func (f *function) codeIn(field ssa.Value, p place) flow.Set {
	if c, ok := field.(*ssa.Const); ok {
		return f.bear(bareCode(codeOf(c)), p, nil)
	}
	if !f.unit.tracked(f.subjectOf(field).Type()) {
		return flow.Unknown("a status message")
	}
	return f.at(field, p)
}

// newCode returns the value that is put into the Code field of a status message which a call returns, or nil.
func (f *function) newCode(call *ssa.Call) ssa.Value {
	for _, instr := range referrers(call) {
		if addr, ok := instr.(*ssa.FieldAddr); ok && fieldName(call.Type(), addr.Field) == "Code" && f.unit.sortOf(call.Type()) == statusSort {
			if stores := f.fieldStores(call, addr.Field); len(stores) > 0 {
				return stores[0].Val
			}
		}
	}
	return nil
}
