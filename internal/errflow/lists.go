package errflow

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// This file follows errors through the slices that a function keeps to itself.

// isLiteral reports whether a slice is written out: a literal, or the arguments of a variadic call.
func isLiteral(list ssa.Value) bool {
	if slice, ok := list.(*ssa.Slice); ok {
		_, ok = slice.X.(*ssa.Alloc)
		return ok
	}
	return isNil(list)
}

// spread returns arguments with the variadic ones one by one.
func (f *function) spread(args []ssa.Value) (values []ssa.Value, complete bool) {
	if len(args) == 0 {
		return nil, true
	}
	final := args[len(args)-1]
	if _, isList := final.Type().Underlying().(*types.Slice); !isList {
		return args, true
	}
	values, complete = f.elements(final)
	return slices.Concat(args[:len(args)-1], values), complete
}

// elements returns what may be in a slice, in order if it is a literal.
func (f *function) elements(list ssa.Value) (values []ssa.Value, complete bool) {
	complete = true
	seen := map[ssa.Value]bool{}
	for todo := f.sources(list); len(todo) > 0; todo = todo[1:] {
		from := todo[0]
		if seen[from] {
			continue
		}
		seen[from] = true
		call, isCall := from.(*ssa.Call)
		alloc, isAlloc := from.(*ssa.Alloc)
		_, isMade := from.(*ssa.MakeSlice)
		switch initial := f.unit.initialValue(from); {
		case isNil(from):
		case isAlloc && alloc.Comment != "makeslice":
			values = append(values, storedElements(from)...)
		case isAlloc || isMade:
			values = append(values, f.assignedElements(from)...)
		case isCall && f.targetOf(call).key == "append":
			todo = slices.Concat(todo, f.sources(call.Call.Args[0]), f.sources(call.Call.Args[1]))
		case initial != nil:
			todo = append(todo, f.sources(initial)...)
		default:
			complete = false
		}
	}
	return values, complete
}

func storedElements(array ssa.Value) []ssa.Value {
	var stores []*ssa.Store
	for _, instr := range referrers(array) {
		if addr, ok := instr.(*ssa.IndexAddr); ok {
			for _, use := range referrers(addr) {
				if store, ok := use.(*ssa.Store); ok {
					stores = append(stores, store)
				}
			}
		}
	}
	position := func(store *ssa.Store) int64 {
		if index, ok := store.Addr.(*ssa.IndexAddr).Index.(*ssa.Const); ok {
			return index.Int64()
		}
		return 0
	}
	slices.SortStableFunc(stores, func(a, b *ssa.Store) int { return cmp.Compare(position(a), position(b)) })
	values := make([]ssa.Value, len(stores))
	for i, store := range stores {
		values[i] = store.Val
	}
	return values
}

func (f *function) assignedElements(made ssa.Value) []ssa.Value {
	var values []ssa.Value
	for instr := range f.nest {
		if store, ok := instr.(*ssa.Store); ok {
			if addr, ok := store.Addr.(*ssa.IndexAddr); ok && slices.Contains(f.sources(addr.X), made) {
				values = append(values, store.Val)
			}
		}
	}
	return values
}

// elementAt returns the origins that an element had when it was stored.
func (f *function) elementAt(value ssa.Value, fallback ssa.Instruction) flow.Set {
	for _, instr := range referrers(value) {
		if store, ok := instr.(*ssa.Store); ok && store.Val == value {
			if _, isElement := store.Addr.(*ssa.IndexAddr); isElement && (fallback == nil || !isLiteralOf(store, fallback) == (store.Block() != fallback.Block())) {
				return f.seenFrom(f.owner(store), value, store)
			}
		}
	}
	if fallback != nil && f.owner(value) == f {
		return f.at(value, placeOf(fallback))
	}
	return flow.Unknown("a list of errors")
}

// isLiteralOf reports whether a store fills the variadic arguments of a call.
func isLiteralOf(store *ssa.Store, call ssa.Instruction) bool {
	array := store.Addr.(*ssa.IndexAddr).X
	return slices.ContainsFunc(call.Operands(nil), func(arg *ssa.Value) bool {
		slice, ok := (*arg).(*ssa.Slice)
		return ok && slice.X == array
	})
}

// seenFrom returns the origins of a value in another function of the nest, less the parameters that mean nothing in f.
func (f *function) seenFrom(other *function, value ssa.Value, at ssa.Instruction) flow.Set {
	origins := other.at(value, placeOf(at))
	if other == f {
		return origins
	}
	return origins.Bind(f.binding(target{local: other}, at, nil))
}

func (f *function) elementErrors(list ssa.Value) flow.Set {
	if param, ok := f.value(list).(*ssa.Parameter); ok && f.unit.isErrorList(param.Type()) {
		return flow.Set{{Kind: flow.Param, Index: f.paramIndex(param)}}
	}
	values, complete := f.elements(list)
	origins := flow.Set{{}}
	for _, value := range values {
		origins = origins.Union(f.elementAt(value, nil))
	}
	if !complete {
		return origins.Union(flow.Unknown("a list of errors"))
	}
	return origins
}

// alternatives returns the values that v is one of, if it is a merge or an element of a list that we can see.
func (f *function) alternatives(v ssa.Value) []ssa.Value {
	if element, ok := addressOf(v).(*ssa.IndexAddr); ok {
		if values, complete := f.elements(element.X); complete && !slices.ContainsFunc(values, func(value ssa.Value) bool {
			return f.owner(value).outermost() != f.outermost() && value.Parent() != nil
		}) {
			return values
		}
	}
	values, _ := f.edges(v)
	return values
}
