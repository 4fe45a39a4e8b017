package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file decides which calls are worth following.

// lends reports whether a callee could change one of the path's objects. The list of a variadic call is not one.
func (r *run) lends(st *state, args []*step) bool {
	return slices.ContainsFunc(args, func(arg *step) bool {
		return slices.ContainsFunc(st.reach(arg.val(), nil), func(site ir.Site) bool {
			return site == handedSite || st.content(site) != nil && !site.Instr().Has(ir.Variadic)
		})
	})
}

// matters reports whether a call is worth following. Most are not: they log, count, or compute data.
func (r *run) matters(st *state, c call) bool {
	switch {
	case r.wiring && !r.wires(st, c):
		return false
	case c.returns(is(ir.Function)), r.lends(st, c.args) && (r.wiring || r.anyBears(st, c.args)), c.instr.Has(ir.Deferred) && st.content(panicSite) != nil:
		return true
	case r.wiring:
		return c.returns(func(sort ir.Sort) bool { return sort >= ir.Carrier && sort != ir.Any })
	case c.returns(ir.Sort.Decisive), r.goesOn != nil && c.returns(is(ir.Bool)) && r.takes(c, ir.Error):
		return true
	}
	return c.returns(func(sort ir.Sort) bool { return sort.Tracked() && sort != ir.List }) && slices.ContainsFunc(c.args, func(arg *step) bool {
		v := r.contentOf(st, c.at, arg).val()
		_, isText := v.Text()
		if v.Find(func(v *value.Value) bool { return isError(v) || v.Doubt || v.Is(value.Next, value.Stream) }) != nil {
			return true
		}
		return c.returns(ir.Sort.Scalar) && (isText && v.Name != `""` || v.Is(value.Const) && (arg.traced() || r.isNamed(c, arg)))
	})
}

// wires reports whether a call can have a part in building a server's chain. Any may in a function that makes an
// interceptor, and so may one that makes an option for a library's.
func (r *run) wires(st *state, c call) bool {
	if len(c.instr.Args) == 0 && c.instr.Op != ir.Call || slices.Contains(r.fn.Results, ir.Function) && !r.focus.set() {
		return true
	}
	if c.instr.Op == ir.CallValue && len(c.results) == 0 && !r.IsOwn(r.fn.Package) { // a library applies an option: opt(settings)
		return true
	}
	if r.givesWiring(c) {
		return true
	}
	makesOption := c.returns(is(ir.Function)) || c.returns(is(ir.Interface)) || r.takes(c, ir.Function) && len(c.results) == 1
	if home := rpc.PackageOf(c.instr.Name); makesOption && c.instr.Op == ir.Call && !c.returns(is(ir.Error)) && !r.IsOwn(home) && !r.Statusless(home) {
		return true
	}
	return slices.ContainsFunc(c.args, func(arg *step) bool {
		return slices.ContainsFunc(st.reach(arg.val(), nil), func(site ir.Site) bool { return site.Valid() && site.Instr().Has(ir.Wires) })
	})
}

func (r *run) givesWiring(c call) bool {
	for i := 0; c.at != ir.None && i < min(len(c.results), int(r.site(c.at).Instr().Results)); i++ {
		if r.site(c.at).Result(i).Instr().Has(ir.Wires) {
			return true
		}
	}
	return false
}

func (r *run) isNamed(c call, arg *step) bool {
	at := slices.Index(c.args, arg) + len(c.instr.Args) - len(c.args)
	return len(c.instr.Args) >= len(c.args) && (r.fn.Instrs[c.instr.Args[at]].Op != ir.Const || r.fn.Instrs[c.instr.Args[at]].Has(ir.Named))
}

// isPartOfCaller reports whether a dependency's function is a closure, or a helper that its own package lends an object.
func (r *run) isPartOfCaller(st *state, c call, key string) bool {
	return ir.Outermost(key) != key || r.fn != nil && r.fn.Package == rpc.PackageOf(key) && r.lends(st, c.args)
}
