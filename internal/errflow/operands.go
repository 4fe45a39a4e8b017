package errflow

import (
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file holds the small questions about SSA values that need no analysis.

// globalOf returns the package-level variable that v is a load of, or nil.
func globalOf(v ssa.Value) *ssa.Global {
	global, _ := addressOf(v).(*ssa.Global)
	return global
}

// addressOf returns the address that v is a load of, or nil.
func addressOf(v ssa.Value) ssa.Value {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load.X
	}
	return nil
}

// operandOf looks through a conversion to an interface or to a named type.
func operandOf(v ssa.Value) ssa.Value {
	for {
		switch converted := v.(type) {
		case *ssa.MakeInterface:
			v = converted.X
		case *ssa.ChangeInterface:
			v = converted.X
		case *ssa.ChangeType:
			v = converted.X
		default:
			return v
		}
	}
}

func tupleOf(v ssa.Value) ssa.Value {
	if extract, ok := v.(*ssa.Extract); ok {
		return extract.Tuple
	}
	return v
}

func extractOf(tuple ssa.Value, index int) ssa.Value {
	for _, instr := range referrers(tuple) {
		if extract, ok := instr.(*ssa.Extract); ok && extract.Index == index {
			return extract
		}
	}
	return nil
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func isBlank(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && (c.Value == nil || c.Value.String() == "0" || c.Value.String() == `""`)
}

func isFalse(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.Value != nil && c.Value.Kind() == constant.Bool && !constant.BoolVal(c.Value)
}

func isContext(v ssa.Value) bool { return rpc.IsContext(v.Type()) }

func resultType(call *ssa.Call, index int) types.Type {
	if tuple, ok := call.Type().(*types.Tuple); ok && index < tuple.Len() {
		return tuple.At(index).Type()
	}
	return call.Type()
}

func codeOf(c *ssa.Const) catalog.Code {
	if c.Value == nil {
		return catalog.OK
	}
	number, _ := constant.Uint64Val(constant.ToInt(c.Value))
	return catalog.Code(number) //nolint:gosec // the constant's type is a uint32
}

func originOf(fn *ssa.Function) *ssa.Function {
	if origin := fn.Origin(); origin != nil {
		return origin
	}
	return fn
}

func referrers(v ssa.Value) []ssa.Instruction {
	if list := v.Referrers(); list != nil {
		return *list
	}
	return nil
}
