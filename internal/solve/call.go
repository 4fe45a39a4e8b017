package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// call is a call that a path makes: that of an instruction, or one that a library makes on its behalf.
type call struct {
	// instr is empty, and at is ir.None, for a call that the server makes.
	instr   *ir.Instr
	at      ir.Reg
	args    []*step
	results []ir.Sort
}

func (c call) with(args ...*step) call {
	c.args = args
	return c
}

func (c call) returns(matches func(ir.Sort) bool) bool {
	return slices.ContainsFunc(c.results, matches)
}

func is(sort ir.Sort) func(ir.Sort) bool { return func(have ir.Sort) bool { return have == sort } }

// indirect returns a call that the instruction at causes, but does not make itself.
func indirect(at ir.Reg, results []ir.Sort, args ...*step) call {
	return call{instr: &ir.Instr{}, at: at, args: args, results: results}
}

func (r *run) callOf(st *state, site ir.Site) call {
	c := call{instr: site.Instr(), at: site.Reg, args: r.operands(st, site)}
	if c.instr.Op == ir.Call && c.instr.Has(ir.OnReceiver) && site.Arg(0).Instr().Op == ir.Global && site.Arg(0).Instr().Sort == ir.Fault {
		c.args[0] = r.bare(r.fixedFields(site.Arg(0))) // ErrNotFound.With(cause)
	}
	for i := range int(c.instr.Results) {
		c.results = append(c.results, site.Result(i).Instr().Sort)
	}
	return c
}

func (r *run) callInstruction(st *state, site ir.Site) []fork {
	c := r.callOf(st, site)
	switch {
	case c.instr.Has(ir.Deferred):
		return r.deferCall(st, c)
	case c.instr.Has(ir.Concurrent) && r.lends(st, c.args) && !c.instr.Has(ir.OnReceiver) && !r.writesLater(st, c):
		// It may or may not have run by the time that the path looks.
		return append(only(st), slices.DeleteFunc(r.dispatch(st.clone(), c), func(f fork) bool { return f.panics })...)
	case c.instr.Has(ir.Concurrent):
		r.skipped(st, c, nil)
		return nil
	}
	return r.dispatch(st, c)
}

// writesLater reports whether the function goes on to write what it lends to a goroutine, so that either may write last.
func (r *run) writesLater(st *state, c call) bool {
	var lent []ir.Site
	for _, arg := range c.args {
		lent = st.reach(arg.val(), lent)
	}
	for site := range r.fn.Sites {
		if site.Reg > c.at && site.Instr().Op == ir.Store && site.Arg(1).Instr().Sort.Decisive() && slices.Contains(lent, site.Arg(0).Root()) && !isResult(site) {
			return true
		}
	}
	return false
}

// isResult reports whether a store is the one that a return statement makes to a named result.
func isResult(store ir.Site) bool {
	return store.BlockEnd().Instr().Op == ir.Return && !slices.ContainsFunc(store.Func.Instrs[store.Reg:store.Block().End], func(later ir.Instr) bool {
		return later.Op == ir.Load && later.Name == ir.Channel || later.Calls()
	})
}

func (r *run) dispatch(st *state, c call) []fork {
	var forks []fork
	switch c.instr.Op {
	case ir.Call:
		forks = r.callNamed(st, c, c.instr.Name)
	case ir.Invoke:
		forks = r.invoke(st, c, c.instr.Name)
	default:
		forks = r.callValue(st, c.with(c.args[1:]...), c.args[0])
	}
	if forks == nil {
		return []fork{}
	}
	return forks
}

func (r *run) callNamed(st *state, c call, key string) []fork {
	forks := r.callByKey(st, c, key)
	if r.recovering && r.seeksErrors() && c.at != ir.None && r.isHidden(key) {
		forks = append(forks, fork{st: st, results: []*step{nil}, panics: true})
	}
	return forks
}

func (r *run) callByKey(st *state, c call, key string) []fork {
	described, home := rpc.FuncOf(key), rpc.PackageOf(key)
	if forks, ok := r.modelled(st, c, key, described); ok {
		return forks
	}
	fn := r.Func(key)
	hasBody := fn != nil && len(fn.Blocks) > 0
	mayThrow := r.catching && hasBody && r.IsOwn(home) && r.seeksErrors() && r.throws(fn) == throwsError
	if !mayThrow && !r.matters(st, c) {
		if !r.IsOwn(home) {
			// A dependency's function that is called for no result may be there to panic.
			if fn = nil; r.recovering && len(c.results) == 0 && !c.instr.Has(ir.OnReceiver) {
				fn = r.Body(key)
			}
		}
		return r.skipped(st, c, fn)
	}
	if !hasBody || !r.IsOwn(home) && !c.instr.Has(ir.ClientCall) {
		if forks := r.overTheWire(st, c, key); forks != nil {
			return forks
		}
	}
	if r.IsOwn(home) || r.canAfford(home) && (hasBody && r.isPartOfCaller(st, c, key) || r.worthReading(st, c, home)) {
		if fn = r.Body(key); fn != nil {
			if forks, ok := r.enter(st, c, fn); ok {
				return forks
			}
		}
	}
	onError := len(c.args) > 0 && c.args[0].val().Is(value.Object) && isError(c.args[0].value)
	if fn = r.Func(key); onError && fn != nil && len(fn.Blocks) > 0 && (!r.canAfford(home) || r.plan(fn).overBudget) {
		return r.opaque(st, c, rpc.Short(key)+", which is too much work") // what an error holds is in no signature
	}
	return r.unread(st, c, key, described)
}

// skipped is a call whose results do not matter. Its panic may.
func (r *run) skipped(st *state, c call, fn *ir.Func) []fork {
	for i := 0; i < len(c.args) && r.lends(st, c.args[i:]); i++ {
		st.share(c.args[i].val())
	}
	forks := only(st, r.computedBy(st, c))
	if r.seeksErrors() && fn != nil && r.throws(fn) != throwsNothing {
		forks = append(forks, fork{st: st, results: []*step{nil}, panics: true})
	}
	return forks
}

func (r *run) computedBy(st *state, c call) *step {
	if len(c.results) != 1 || !c.results[0].Scalar() {
		return nil
	}
	if len(c.args) == 1 && c.args[0].val().Is(value.Const) && c.instr.Has(ir.OnReceiver) && rpc.LastName(c.instr.Name) == "String" {
		// The name of an enum's value is known well enough to be held against another's.
		return r.bare(r.Pool.Of(value.Value{Kind: value.Quote, Name: c.instr.Name + " " + c.args[0].value.Name, Doubt: c.args[0].value.Doubt}))
	}
	return r.computed(st, ir.Site{Reg: c.at}, c.results[0], c.args)
}

func (r *run) callValue(st *state, c call, callee *step) []fork {
	switch v := callee.val(); {
	case v.Is(value.Func):
		bound := make([]*step, len(v.Parts), len(v.Parts)+len(c.args))
		for i, part := range v.Parts {
			bound[i] = r.derive(c.at, part, inside, callee)
			if part.Is(value.Ref, value.Data, value.Shared) {
				bound[i] = r.bare(part)
			}
		}
		return r.callNamed(st, c.with(append(bound, c.args...)...), v.Name)
	case v.Is(value.Next):
		return r.callNext(st, c, v)
	case v.IsNil() && c.at != ir.None && c.instr.Op == ir.CallValue && r.site(c.at).Arg(0).Instr().Op == ir.Param:
		return nil
	case !r.matters(st, c):
		return r.skipped(st, c, nil)
	case v == r.anyMethod:
		return r.opaque(st, c, "a function that is picked by the name of the method")
	}
	var forks []fork
	seen := map[string]bool{}
	for _, source := range r.sourcesOf(c, callee) {
		switch instr := source.Instr(); {
		case instr.Op == ir.Closure && !seen[instr.Name]:
			seen[instr.Name] = true
			forks = append(forks, r.callNamed(st.clone(), c.with(append(make([]*step, len(instr.Args)), c.args...)...), instr.Name)...)
		case instr.Op != ir.Closure && instr.Name != "nil":
			forks = append(forks, r.untraced(st.clone(), c, source, "a function value", seen)...)
		}
	}
	if len(seen) == 0 && (!r.Whole || c.instr.Op != ir.CallValue) {
		return r.opaque(st, c, "a function value that nothing in view sets")
	}
	return forks
}

// mayBeSkipped reports whether a function can get past a call without making it. If nothing can be called there, that
// is what it does. Otherwise it would always panic, so we must have missed something.
func (r *run) mayBeSkipped(c call) bool {
	return c.at != ir.None && (r.site(c.at).Block().InLoop || len(r.site(c.at).Tests()) > 0)
}

// sourcesOf asks the value-flow graph about a callee or a receiver that the path does not know.
func (r *run) sourcesOf(c call, of *step) []ir.Site {
	switch {
	case of.val().Is(value.Shared):
		return r.Sources(r.afterInit(of.value.Site))
	case c.instr.Op == ir.CallValue || c.instr.Op == ir.Invoke:
		return r.Sources(r.site(c.at).Arg(0))
	}
	return nil
}

func (r *run) invoke(st *state, c call, name string) []fork {
	receiver := c.args[0].val()
	if receiver != nil && receiver.Type != "" && r.Method(receiver.Type, name) != nil {
		return r.callMethod(st, c, receiver.Type, name)
	}
	key := c.instr.Type + "." + name
	if forks, ok := r.modelled(st, c, key, rpc.FuncOf(key)); ok {
		return forks
	}
	if forks, ok := r.errorMethod(st, c, name); ok {
		return forks
	}
	if !r.matters(st, c) {
		return r.skipped(st, c, nil)
	}
	if forks := r.streamCall(st, c, name); forks != nil {
		return forks
	}
	if home := rpc.PackageOf(c.instr.Type); rpc.IsInternals(home) || rpc.FuncOf(key).Role != rpc.NoRole {
		return r.unread(st, c, key, rpc.FuncOf(key))
	}
	sources := r.sourcesOf(c, c.args[0])
	objects := r.instances(receiver, sources, name)
	if len(objects) == 0 {
		return r.invokeShared(st, c, name, sources)
	}
	var forks []fork
	for _, object := range objects {
		forks = append(forks, r.callMethod(st.clone(), c.with(append([]*step{r.bare(object)}, c.args[1:]...)...), object.Type, name)...)
	}
	return forks
}

// invokeShared calls a method of each type that the value-flow graph gives a receiver.
func (r *run) invokeShared(st *state, c call, name string, sources []ir.Site) (forks []fork) {
	seen := map[string]bool{}
	callOn := func(typeKey string) {
		if !seen[typeKey] && r.Method(typeKey, name) != nil {
			seen[typeKey] = true
			forks = append(forks, r.callMethod(st.clone(), c.with(append([]*step{nil}, c.args[1:]...)...), typeKey, name)...)
		}
	}
	for _, source := range sources {
		switch instr := source.Instr(); {
		case instr.Op == ir.Box:
			callOn(instr.Name)
		case instr.Name != "nil" || c.instr.Type == "" && c.instr.Op == ir.Invoke:
			types, closed := r.Candidates(c.instr.Type, name, source)
			for _, typeKey := range types {
				callOn(typeKey)
			}
			if !closed || r.isClient(c, name) {
				forks = append(forks, r.untraced(st.clone(), c, source, "an implementation of "+rpc.Short(c.instr.Type), seen)...)
			}
		}
	}
	switch {
	case len(seen) > 0:
		return forks
	case r.isClient(c, name):
		return r.remote(st, c, c.instr.Type, name, nil)
	case r.Whole && c.instr.Op == ir.Invoke && c.instr.Type != "" && (r.IsOwn(rpc.PackageOf(c.instr.Type)) || r.mayBeSkipped(c)) && areNil(sources):
		return nil // no value can be here
	}
	return r.opaque(st, c, rpc.Short(c.instr.Type)+"."+name+", which nothing in view implements")
}

func areNil(sources []ir.Site) bool {
	return !slices.ContainsFunc(sources, func(source ir.Site) bool { return source.Instr().Name != "nil" })
}

// callMethod calls a method of a concrete type, on the embedded field that it is promoted from.
func (r *run) callMethod(st *state, c call, typeKey, name string) []fork {
	method, receiver := r.Method(typeKey, name), c.args[0]
	if v := receiver.val(); v.Is(value.Nil) {
		receiver = r.bare(r.Pool.Nil)
	} else if v != nil && !isError(v) && !v.Is(value.Object) {
		receiver = r.derive(c.at, r.Pool.Typed(v, ""), same, receiver)
	}
	for _, field := range method.Through {
		if v := receiver.val(); v.Is(value.Ref) {
			inner := r.bare(r.inner(v, r.Pool.Const(field)))
			if receiver = r.contentOf(st, c.at, inner); receiver.val().Is(value.Object, value.Nil) && receiver.value.Type == "" && method.Func != "" {
				receiver = inner
			}
		} else if part := r.Pool.Field(v, r.Pool.Const(field)); part != nil && (isError(v) || !r.mayHaveChanged(field, part.IsNil())) {
			receiver = r.derive(c.at, part, inside, receiver)
		} else {
			receiver = nil
		}
	}
	c = c.with(append([]*step{receiver}, c.args[1:]...)...)
	if method.Func != "" {
		return r.callNamed(st, c, method.Func)
	}
	if v := receiver.val(); v != nil && !v.Is(value.Data, value.Shared, value.Nil) {
		return r.invoke(st, c, name)
	}
	if forks := r.streamCall(st, c, name); forks != nil {
		return forks
	}
	if name == "Error" || !r.matters(st, c) {
		return r.skipped(st, c, nil)
	}
	field := method.Through[len(method.Through)-1]
	if at := (ir.Site{Func: r.fn, Reg: c.at}); !slices.Contains(r.promoting, promotion{at, field}) {
		r.promoting = append(r.promoting, promotion{at, field})
		defer func() { r.promoting = r.promoting[:len(r.promoting)-1] }()
		return r.invokeShared(st, c, name, r.FieldSources(field))
	}
	return nil // a wrapper around itself adds nothing
}

// promotion is a call that is being looked up in an embedded interface.
type promotion struct {
	call  ir.Site
	field string
}

// ending returns the fork in which a call gives this error.
func (r *run) ending(st *state, c call, err *step) fork {
	f := fork{st: st, results: make([]*step, len(c.results))}
	for i, sort := range c.results {
		if sort == ir.Error {
			f.results[i] = err
		}
	}
	return f
}

// errorIn returns the argument, or what it leads to, if there is an error in that.
func (r *run) errorIn(st *state, at ir.Reg, arg *step) *step {
	if content := r.contentOf(st, at, arg); content.val().Find(func(v *value.Value) bool { return isError(v) || v.Is(value.Quote) }) != nil {
		return content
	}
	return nil
}
