package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file follows the errors and functions that package-level variables hold.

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

// initialValue returns what a package-level variable that never changes was given, if v is a load of one.
func (u *unit) initialValue(v ssa.Value) ssa.Value {
	if global := globalOf(v); global != nil && len(u.globals[global]) == 1 && !u.changed[global] {
		return u.globals[global][0].Val
	}
	return nil
}

// isLibraryVariable reports whether v is a variable of a package that cannot reach a status, and so has no facts.
func (u *unit) isLibraryVariable(v ssa.Value) bool {
	global := globalOf(v)
	return global != nil && global.Pkg != u.ssa && !rpc.IsModelled(global.Pkg.Pkg.Path()) && !u.unanalysed[global.Pkg.Pkg]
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
	for _, o := range declared.DoubtRivals() {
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
