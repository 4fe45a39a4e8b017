package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file follows the values of the project's own error types.

// composite returns the origins of a value of a concrete error type. made is its literal if there is one;
// any other value has fields that we can't see.
func (f *function) composite(t types.Type, made ssa.Value, p place) flow.Set {
	id := rpc.TypeKey(t)
	if _, isParam := types.Unalias(t).(*types.TypeParam); isParam {
		return flow.Set{{Kind: flow.Opaque, Name: "a type parameter", IDs: []string{id}, Tests: flow.Path{{Op: flow.IsNil}}}}
	}
	if !f.unit.isError(t) || rpc.Describe(t).Type != rpc.OtherType || types.IsInterface(t) {
		return flow.Unknown("a literal of " + rpc.Short(id))
	}
	fields := f.literalFields(t, made)
	var inner flow.Set
	switch {
	case rpc.MethodOf(t, rpc.StatusMethod) != nil:
		return f.ownStatus(t, fields, p)
	case rpc.MethodOf(t, "Unwrap") != nil:
		inner = f.viaMethod(rpc.MethodOf(t, "Unwrap"), fields, p)
		if !inner.Any(flow.OfKind(flow.Nil)) {
			return f.rehomed(inner.Failures().Wrap(id), p)
		}
		inner = inner.Failures().Wrap(id)
	}
	plain := flow.Origin{Kind: flow.Plain, IDs: []string{id}}
	if rpc.MethodOf(t, "Is") != nil {
		plain.Flags |= flow.Open
	}
	if len(inner) > 0 {
		plain.Flags |= flow.Unsure
	}
	message := f.textOf(fields.values)
	return inner.Union(f.bear(plain, p, message).Map(func(o flow.Origin) flow.Origin {
		if o.Has(flow.Quoted) {
			o.How = flow.Hidden
		}
		return o
	}))
}

// rehomed lets the sentinel that a type's Unwrap returns be born where the value is made.
func (f *function) rehomed(origins flow.Set, p place) flow.Set {
	return origins.Map(func(o flow.Origin) flow.Origin {
		if o.Born().Function == "Unwrap" {
			o, _ = f.born(o, p, nil)
		}
		return o
	})
}

// literal is the fields that a struct literal sets. known is false for a value that is no literal.
type literal struct {
	names  []string
	values []ssa.Value
	known  bool
}

func (f *function) literalFields(t types.Type, made ssa.Value) literal {
	fields, isStruct := elemOf(t).Underlying().(*types.Struct)
	alloc, isLiteral := made.(*ssa.Alloc)
	found := literal{known: made == nil && isStruct || isLiteral && len(f.allStores(alloc)) == 0}
	for i := 0; isStruct && isLiteral && i < fields.NumFields(); i++ {
		for _, store := range f.fieldStores(alloc, i) {
			found.names, found.values = append(found.names, fields.Field(i).Name()), append(found.values, store.Val)
		}
	}
	return found
}

// viaMethod returns what an error type's method gives for a value with these fields.
func (f *function) viaMethod(method *types.Func, fields literal, p place) flow.Set {
	summary := target{object: method.Origin(), local: f.unit.functionOf(method)}.summary(f.unit)
	if summary == nil || len(summary.Results) != 1 || summary.Results[0].Origins == nil {
		return flow.Set{{Kind: flow.Opaque, Name: rpc.Short(f.unit.key(method)), Tests: flow.Path{{Op: flow.IsNil}}}}
	}
	return summary.Results[0].Origins.Bind(flow.Binding{
		Errors: func(o flow.Origin) (flow.Set, bool) {
			if o.Kind != flow.Param {
				return nil, false
			}
			var origins flow.Set
			for i, name := range fields.names {
				if name == o.Name {
					origins = origins.Union(f.at(fields.values[i], p))
				}
			}
			switch {
			case slices.Contains(fields.names, o.Name):
				return origins, true
			case fields.known && o.Name != "" && o.Family == rpc.NoFamily:
				return flow.Set{{}}, true
			}
			return flow.Unknown("a field of " + rpc.Short(f.unit.key(method))), true
		},
		Reads: func(r flow.Reads) flow.Reads {
			return r.Bind(0, func(int) flow.Reads { return flow.Reads{Sources: flow.Other} })
		},
	})
}

// ownStatus returns the statuses of a type with a GRPCStatus method, born where the value is made.
func (f *function) ownStatus(t types.Type, fields literal, p place) flow.Set {
	var origins flow.Set
	here := f.span(p.pos)
	for _, o := range f.viaMethod(rpc.MethodOf(t, rpc.StatusMethod), fields, p).DoubtRivals() {
		switch {
		case o.Kind == flow.Nil && o.How != flow.Ordinary: // what grpc sends depends on its version and the kind of call
			origins = origins.Union(flow.Unknown("an error whose status is OK").Failures())
		case o.Kind == flow.Nil: // grpc treats the error as a plain one
			origins = origins.Union(f.bear(flow.Origin{Kind: flow.Plain, Flags: flow.Unsure, IDs: []string{rpc.TypeKey(t)}}, p, nil))
		case o.Kind == flow.Status && o.How == flow.Ordinary && (o.Born().At == here || o.Born().Function == rpc.StatusMethod):
			fresh, possible := f.born(o, p, f.textOf(fields.values))
			if fresh.Flags &^= flow.Silent; o.Born().At != here {
				fresh.Birth.Home, fresh.Flags = o.Born().At, fresh.Flags|flow.Inherited
			}
			if fresh.IDs = []string{rpc.TypeKey(t)}; fields.known {
				f.noteBuilt(nil, fresh)
			}
			if possible {
				origins = append(origins, fresh)
			}
		case o.Kind == flow.Param && o.Family != rpc.NoFamily:
			fresh, _ := f.born(o, p, f.textOf(fields.values))
			origins = append(origins, fresh.Identified(rpc.TypeKey(t)))
		default:
			origins = origins.Union(flow.Set{o.Identified(rpc.TypeKey(t))}.Failures())
		}
	}
	return origins
}
