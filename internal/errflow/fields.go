package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// assignments are a function's stores to the fields of structs.
type assignments struct {
	byStruct map[ssa.Value][]*ssa.Store
	// byField leaves out those that fill a literal.
	byField map[*types.Var][]*ssa.Store
}

func (f *function) assignments() *assignments {
	if f.assigned != nil {
		return f.assigned
	}
	f.assigned = &assignments{}
	for instr := range f.instructions {
		store, ok := instr.(*ssa.Store)
		if !ok {
			continue
		}
		if addr, ok := store.Addr.(*ssa.FieldAddr); ok {
			of, field := f.sameField(f.value(addr.X)), fieldOf(addr.X.Type(), addr.Field)
			memo(&f.assigned.byStruct, of, append(f.assigned.byStruct[of], store))
			if _, isLiteral := of.(*ssa.Alloc); !isLiteral {
				memo(&f.assigned.byField, field, append(f.assigned.byField[field], store))
			}
		}
	}
	return f.assigned
}

func (f *function) fieldStores(of ssa.Value, field int) []*ssa.Store {
	var stores []*ssa.Store
	for _, instr := range referrers(of) {
		if addr, ok := instr.(*ssa.FieldAddr); ok && addr.Field == field {
			for _, use := range referrers(addr) {
				if store, ok := use.(*ssa.Store); ok && store.Addr == addr {
					stores = append(stores, store)
				}
			}
		}
	}
	return stores
}

// isRecoded reports whether the function puts another code into the error that a call returns.
func (f *function) isRecoded(call *ssa.Call) bool {
	return f.unit.isError(call.Type()) && slices.ContainsFunc(f.assignments().byStruct[call], func(store *ssa.Store) bool {
		return f.unit.isCode(store.Val.Type())
	})
}
