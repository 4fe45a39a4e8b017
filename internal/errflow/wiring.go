package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

func untraced() flow.Chain { return flow.Chain{{Kind: flow.Unseen}} }

func ofKind(kind flow.LinkKind) func(flow.Link) bool {
	return func(link flow.Link) bool { return link.Kind == kind }
}

// wires reports whether a result can carry interceptors.
func (f *function) wires(index int) bool {
	_, wraps := rpc.Wrapper(f.Signature)
	return wraps || f.unit.isWiring(f.Signature.Results().At(index).Type())
}

func (f *function) resultChain(index int) flow.Chain {
	var values []ssa.Value
	for _, ret := range f.returns() {
		// A return that gives up has no say in what is installed.
		if value := f.value(ret.Results[index]); !isNil(value) || len(ret.Results) == 1 {
			values = append(values, value)
		}
	}
	chain := f.eitherOf(values)
	if _, wraps := rpc.Wrapper(f.Signature); wraps { // it may return the next handler as it is
		return slices.DeleteFunc(slices.Clone(chain), ofKind(flow.Argument))
	}
	return chain
}

func (f *function) eitherOf(values []ssa.Value) flow.Chain {
	var chain flow.Chain
	for i, value := range values {
		if next := f.chainOf(value); i == 0 {
			chain = next
		} else {
			chain = chain.Either(next)
		}
	}
	return chain
}

func (f *function) concatOf(values []ssa.Value) flow.Chain {
	var chain flow.Chain
	for _, value := range values {
		if f.unit.isWiring(value.Type()) || f.unit.isWiring(operandOf(value).Type()) {
			chain = slices.Concat(chain, f.chainOf(value))
		}
	}
	return chain
}

// chainOf returns the interceptors that an interceptor, an option, a list of either or a server stands for.
func (f *function) chainOf(v ssa.Value) flow.Chain {
	v = f.value(v)
	owner := f.owner(v)
	if known, ok := owner.chains[v]; ok {
		return known
	}
	memo(&owner.chains, v, nil)
	return memo(&owner.chains, v, owner.traceChain(v))
}

func (f *function) traceChain(v ssa.Value) flow.Chain {
	if values, block := f.edges(v); block != nil {
		return f.eitherOf(values)
	}
	switch v := v.(type) {
	case *ssa.Const:
		return nil
	case *ssa.MakeSlice:
		return f.concatOf(f.assignedElements(v))
	case *ssa.Alloc:
		return f.concatOf(storedElements(v))
	case *ssa.Slice:
		return f.chainOf(v.X)
	case *ssa.ChangeType, *ssa.ChangeInterface:
		return f.chainOf(*v.(ssa.Instruction).Operands(nil)[0])
	case *ssa.MakeInterface:
		if f.unit.isWiring(v.X.Type()) {
			return f.chainOf(v.X)
		}
		return f.chainOfType(v.X.Type())
	case *ssa.Function, *ssa.MakeClosure:
		return f.chainOfFunc(f.targetOfValue(v, nil), v.Type().Underlying().(*types.Signature))
	case *ssa.Parameter:
		return flow.Chain{{Kind: flow.Argument, Index: f.paramIndex(v)}}
	case *content:
		return f.eitherOf(f.allStores(v.cell))
	case *ssa.Call:
		return f.chainOfCall(v, 0)
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok {
			return f.chainOfCall(call, v.Index)
		}
	case *ssa.UnOp:
		return f.chainOfLoad(v)
	}
	return untraced()
}

func (f *function) chainOfLoad(load *ssa.UnOp) flow.Chain {
	var stores []*ssa.Store
	open := false
	switch addr := load.X.(type) {
	case *ssa.IndexAddr:
		return f.chainOf(addr.X)
	case *ssa.Global:
		if chain := f.chainOfVariable(addr); chain != nil {
			return chain
		}
		stores, open = f.unit.globals[addr], addr.Object().Exported()
	case *ssa.FieldAddr:
		if field := fieldOf(addr.X.Type(), addr.Field); field != nil {
			stores, open = f.unit.fields[field], field.Exported()
		}
	}
	var chain flow.Chain
	for i, store := range stores {
		owner := f.owner(store)
		if next := owner.passedChain(owner.chainOf(store.Val), 0); i == 0 {
			chain = next
		} else {
			chain = chain.Either(next)
		}
	}
	if open || len(stores) == 0 {
		return slices.Concat(chain, untraced())
	}
	return chain
}

// chainOfVariable covers an interceptor that is declared as a variable and never changed.
func (f *function) chainOfVariable(global *ssa.Global) flow.Chain {
	object, isVariable := global.Object().(*types.Var)
	sig, isFunc := elemOf(global.Type()).Underlying().(*types.Signature)
	if !isVariable || !isFunc {
		return nil
	}
	shape, intercepts := rpc.Interceptor(sig)
	summary := f.unit.variable(object)
	if !intercepts || summary == nil || len(summary.Results) == 0 || summary.Results[len(summary.Results)-1].Origins.All(flow.OfKind(flow.Opaque)) {
		return nil
	}
	return linkTo(f.unit.key(object), shape, summary.Results[len(summary.Results)-1].Origins)
}

// chainOfType covers connect's interceptors that are values with a method for each kind of call.
func (f *function) chainOfType(t types.Type) flow.Chain {
	var chain flow.Chain
	for _, name := range rpc.InterceptorMethods() {
		method := rpc.MethodOf(t, name)
		if method == nil {
			return untraced()
		}
		chain = slices.Concat(chain, f.chainOfFunc(target{object: method, key: f.unit.key(method), local: f.unit.functionOf(method)}, method.Signature()))
	}
	return chain
}

func (f *function) chainOfFunc(t target, sig *types.Signature) flow.Chain {
	summary := t.summary(f.unit)
	_, wraps := rpc.Wrapper(sig)
	shape, intercepts := rpc.Interceptor(sig)
	switch {
	case wraps && t.local != nil:
		return t.local.resultChain(0)
	case t.invoke:
		return untraced()
	case summary == nil:
		return nil // its package builds no status
	case wraps:
		return summary.Results[0].Chain
	case t.local != nil && t.local.entry != nil:
		shape, t.key = t.local.entry.Shape, t.local.key()
	case !intercepts:
		return untraced()
	case t.object.Signature().Recv() != nil:
		shape.Next++
	}
	origins := summary.Results[len(summary.Results)-1].Origins
	if origins.All(func(o flow.Origin) bool { return o.Kind == flow.Opaque && t.local == nil && len(o.From) == 0 }) {
		return nil // likewise
	}
	return linkTo(t.key, shape, origins)
}

func linkTo(key string, shape rpc.Shape, origins flow.Set) flow.Chain {
	origins = asNext(origins, shape.Next, func(r flow.Reads) flow.Reads {
		return r.Bind(0, func(int) flow.Reads { return from(flow.Other | flow.Untraced) })
	})
	recovers := origins.Any(func(o flow.Origin) bool {
		return o.Why().Form == flow.Recovered || o.Has(flow.Deferred) && len(o.From) == 0
	})
	return flow.Chain{{Key: key, Named: shape.Named, Origins: origins, Recovers: recovers}}
}

func (f *function) chainOfCall(call *ssa.Call, index int) flow.Chain {
	t := f.targetOf(call)
	var made flow.Chain
	switch summary := f.importedSummary(t); {
	case t.Role == rpc.InstallsOutermost:
		chain := slices.Clone(f.concatOf(t.args))
		for i := range chain {
			chain[i].Outermost = true
		}
		return chain
	case t.Role == rpc.Installs || t.Role == rpc.MakesServer || t.key == "append" || t.path() == "slices":
		return f.concatOf(t.args)
	case t.Role == rpc.Recovers:
		return flow.Chain{{Key: t.key, Named: rpc.Describe(call.Type()), Origins: flow.Set{{Kind: flow.Param}}, Recovers: true}}
	case t.local != nil:
		made = t.local.resultChain(index)
	case summary != nil && index < len(summary.Results):
		made = summary.Results[index].Chain
	case t.object == nil || t.invoke || rpc.Describe(call.Type()).Type == rpc.Server:
		return untraced()
	}
	var chain flow.Chain
	unused := slices.Clone(t.args)
	for _, link := range made {
		switch at := link.Index - t.base(); {
		case link.Kind != flow.Argument || at < 0:
			chain = append(chain, link)
		case at < len(t.args):
			chain = append(chain, link.FilledBy(f.chainOf(t.args[at]))...)
			unused = slices.DeleteFunc(unused, func(arg ssa.Value) bool { return arg == t.args[at] })
		}
	}
	// An interceptor that is handed to another runs when that one chooses.
	return slices.Concat(chain, f.concatOf(unused).Either(nil))
}

// passedChain replaces parameters with what the package's callers pass.
func (f *function) passedChain(chain flow.Chain, depth int) flow.Chain {
	const maxDepth = 4
	var passed flow.Chain
	for _, link := range chain {
		if link.Kind != flow.Argument {
			passed = append(passed, link)
			continue
		}
		owner := f
		for link.Index < owner.base {
			owner = owner.parent
		}
		given, callers := untraced(), f.unit.callers[owner]
		for i, call := range callers {
			caller := f.owner(call)
			if depth == maxDepth {
				break
			}
			if next := caller.passedChain(caller.chainOf(call.Common().Args[link.Index-owner.base]), depth+1); i == 0 {
				given = next
			} else {
				given = given.Either(next)
			}
		}
		passed = append(passed, link.FilledBy(given)...)
	}
	return passed
}

// intercepted covers an interceptor that calls others. Those that it was passed are linked in where they are passed.
func intercepted(errors flow.Set, chain flow.Chain) flow.Set {
	for _, link := range slices.Backward(chain) {
		if link.Kind != flow.Intercepts {
			continue
		}
		passed := link.Origins.Bind(flow.Binding{Errors: func(o flow.Origin) (flow.Set, bool) { return errors, o.Kind == flow.Param }})
		if link.Optional {
			passed = passed.Union(errors)
		}
		errors = passed
	}
	return errors
}

// recordWiring records a call that makes a server, or puts a service on one.
func (f *function) recordWiring(call *ssa.Call) {
	if !slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool { return f.unit.isWiring(arg.Type()) }) {
		return
	}
	u, t := f.unit, f.targetOf(call)
	server := flow.Server{At: f.span(call.Pos()), Package: u.out.Path}
	if at := slices.IndexFunc(u.services, func(s service) bool { return s.Registers(t.key) }); at >= 0 && len(t.args) == 2 {
		s := u.services[at]
		registration := flow.Registration{Service: s.Interface, Chain: f.passedChain(f.concatOf(t.args), 0).InOrder(), In: f.key()}
		for _, arg := range t.args {
			if implementation := operandOf(f.value(arg)).Type(); rpc.NameOf(arg.Type()) == s.Interface && !types.IsInterface(implementation) {
				registration.Handlers = u.methodKeys(implementation)
			}
		}
		if u.out.Registrations = append(u.out.Registrations, registration); s.Family == rpc.ConnectV1 {
			server.Family, server.Chain = s.Family, registration.Chain
			u.out.Servers = append(u.out.Servers, server)
		}
		return
	}
	if at := slices.IndexFunc(t.args, func(arg ssa.Value) bool { return rpc.Describe(arg.Type()).Type == rpc.Server }); at >= 0 && t.local == nil && !rpc.IsModelled(t.path()) {
		handover := flow.Handover{Callee: t.key, Chain: f.passedChain(f.chainOf(t.args[at]), 0).InOrder(), In: f.key()}
		if t.invoke {
			handover.Callee = rpc.NameOf(t.dynamic.Type()) + "." + t.name()
		}
		u.out.Handovers = append(u.out.Handovers, handover)
		return
	}
	// A helper that returns its server, with the options that it is given, is judged where it is called.
	if named := rpc.Describe(call.Type()); t.Role != rpc.MakesServer && (named.Type != rpc.Server || t.summary(u) == nil) {
		return
	}
	server.Family, server.Chain = rpc.Describe(call.Type()).Family, f.chainOf(call)
	if results := f.Signature.Results(); results.Len() == 1 && rpc.Describe(results.At(0).Type()).Type == rpc.Server && slices.ContainsFunc(server.Chain, ofKind(flow.Argument)) {
		return
	}
	server.Chain = f.passedChain(server.Chain, 0).InOrder()
	u.out.Servers = append(u.out.Servers, server)
}
