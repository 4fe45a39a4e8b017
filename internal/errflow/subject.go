package errflow

import (
	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// subject returns the error that v is a view of, so that a test of its status or code counts as a test of the error.
// The call, if any, is the one that converts the error to a status.
func (f *function) subject(v ssa.Value) (subject ssa.Value, converts *ssa.Call) {
	for {
		v = f.value(v)
		of := v
		if extract, ok := v.(*ssa.Extract); ok && extract.Index == 0 {
			of = extract.Tuple
		}
		switch of := of.(type) {
		case *ssa.ChangeInterface:
			v = of.X
		case *ssa.MakeInterface:
			v = of.X
		case *ssa.TypeAssert:
			if !f.unit.tracked(of.X.Type()) {
				return v, converts
			}
			v = of.X
		case *ssa.ChangeType, *ssa.Convert:
			operand := *of.(ssa.Instruction).Operands(nil)[0]
			if !f.unit.isCode(operand.Type()) {
				return v, converts
			}
			v = operand
		case *ssa.Call:
			target := f.targetOf(of)
			if f.newCode(of) != nil {
				return v, converts
			}
			if target.Role == rpc.Converts {
				converts = of
			} else if target.Role != rpc.Keeps && target.Role != rpc.TestsAs && !target.givesOwnStatus() || len(target.args) == 0 {
				return v, converts
			}
			v = target.args[0]
		default:
			return f.sameField(v), converts
		}
	}
}

func (f *function) subjectOf(v ssa.Value) ssa.Value {
	subject, _ := f.subject(v)
	return subject
}

type fieldRead struct {
	of    ssa.Value
	field int
}

// sameField gives all reads of one field of one value the same identity.
func (f *function) sameField(v ssa.Value) ssa.Value {
	var read fieldRead
	if field, ok := v.(*ssa.Field); ok {
		read = fieldRead{field.X, field.Field}
	} else if addr, ok := addressOf(v).(*ssa.FieldAddr); ok && len(f.fieldStores(addr.X, addr.Field)) == 0 {
		read = fieldRead{f.value(addr.X), addr.Field}
	} else {
		return v
	}
	if first, ok := f.tests.fields[read]; ok {
		return first
	}
	return memo(&f.tests.fields, read, v)
}
