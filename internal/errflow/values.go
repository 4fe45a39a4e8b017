package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

// This file follows the errors that are values rather than results: package-level variables and the project's own types.

// variable returns the summary of a package-level error or function variable, or nil if nothing is known.
func (u *unit) variable(object *types.Var) *flow.Summary {
	if object.Pkg() != u.pass.Pkg {
		return u.imported(object)
	}
	summary, ok := u.summaries[object]
	sig, isFunc := object.Type().Underlying().(*types.Signature)
	if ok || !u.tracked(object.Type()) && (!isFunc || !u.returnsTracked(sig) && (sig.Params().Len() == 0 || !u.tracked(sig.Params().At(0).Type()))) {
		return summary
	}
	unknown := flow.Unknown("the variable " + object.Name())
	summary = &flow.Summary{Results: []flow.Result{{Origins: unknown}}}
	if isFunc {
		summary = u.uniform(sig, unknown)
	}
	u.summaries[object] = summary
	global := u.ssa.Var(object.Name())
	if len(u.globals[global]) != 1 || u.changed[global] {
		return summary
	}
	store := u.globals[global][0]
	init := u.byValue[store.Parent()]
	if !isFunc {
		summary = &flow.Summary{Results: []flow.Result{{Origins: init.at(store.Val, placeOf(store))}}}
	} else if t := init.targetOfValue(store.Val, nil); t.Role != rpc.NoRole && len(t.args) == 0 {
		summary = &flow.Summary{Alias: t.key}
	} else if t.summary(u) != nil && len(t.args) == 0 {
		results := slices.Clone(t.summary(u).Results)
		for i := range results {
			results[i].Origins = results[i].Origins.Map(func(o flow.Origin) flow.Origin { return init.specialized(o, t, store) })
		}
		summary = &flow.Summary{Results: results}
	}
	return memo(&u.summaries, types.Object(object), summary)
}

// sentinel returns the key by which a package-level error is known, and its origins.
func (u *unit) sentinel(global *ssa.Global) (string, flow.Set) {
	object, ok := global.Object().(*types.Var)
	if !ok {
		return "", flow.Unknown("a variable")
	}
	key := rpc.Sentinel(u.key(object))
	summary := u.variable(object)
	switch {
	case key == rpc.ContextCanceled:
		return key, flow.Set{{Kind: flow.Context, Code: catalog.Canceled}}
	case key == rpc.ContextDeadline:
		return key, flow.Set{{Kind: flow.Context, Code: catalog.DeadlineExceeded}}
	case summary == nil && (rpc.IsModelled(object.Pkg().Path()) || u.unanalysed[object.Pkg()] || !u.isError(object.Type())):
		return key, flow.Unknown("the variable " + rpc.Short(key))
	case summary == nil:
		return key, flow.Set{{Kind: flow.Plain, IDs: []string{key}}}
	}
	origins := summary.Results[0].Origins
	if len(origins) == 1 && !origins[0].Has(flow.Wrapped) {
		// Another name for a sentinel is that sentinel.
		if at := slices.IndexFunc(origins[0].IDs, func(id string) bool { return !strings.HasPrefix(id, rpc.TypePrefix) }); at >= 0 {
			return origins[0].IDs[at], origins
		}
	}
	return key, origins.Map(func(o flow.Origin) flow.Origin { return o.Identified(key) })
}

// global returns the origins of a package-level error, which is born again where it is used.
func (f *function) global(load *ssa.UnOp, global *ssa.Global) flow.Set {
	key, declared := f.unit.sentinel(global)
	var origins flow.Set
	for _, o := range declared {
		if o.Kind == flow.Nil || o.Unknowable() {
			origins = append(origins, o)
			continue
		}
		fresh, possible := f.born(o, placeOf(load), nil)
		fresh.Birth.Home, fresh.Flags = o.Born().At, fresh.Flags&^flow.Silent|flow.Inherited
		if !o.Has(flow.Open) { // or else its name says which library's sentinels it may be
			fresh.Name = key
		}
		if fresh.How = flow.Ordinary; o.Kind == flow.Plain {
			fresh.Birth.Message = o.Born().Message
		}
		if o.Kind == flow.Status && o.Family != rpc.NoFamily && isReturned(load) {
			f.noteBuilt(load, fresh)
		}
		if possible {
			origins = append(origins, fresh)
		}
	}
	return origins
}

// isReturned reports whether a value is handed on, rather than only compared.
func isReturned(v ssa.Value) bool {
	return slices.ContainsFunc(referrers(v), func(instr ssa.Instruction) bool {
		switch instr := instr.(type) {
		case *ssa.Return, *ssa.Phi, *ssa.Send:
			return true
		case *ssa.Store:
			_, toVariable := instr.Addr.(*ssa.Alloc)
			return toVariable
		case *ssa.MakeInterface:
			return isReturned(instr)
		}
		return false
	})
}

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
	for _, o := range f.viaMethod(rpc.MethodOf(t, rpc.StatusMethod), fields, p) {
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

// isLibraryVariable reports whether v is a variable of a package that cannot reach a status, and so has no facts.
func (u *unit) isLibraryVariable(v ssa.Value) bool {
	global := globalOf(v)
	return global != nil && global.Pkg != u.ssa && !rpc.IsModelled(global.Pkg.Pkg.Path()) && !u.unanalysed[global.Pkg.Pkg]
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
