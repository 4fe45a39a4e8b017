package solve

import (
	"slices"
	"strings"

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
	case c.instr.Has(ir.Concurrent) && r.lends(st, c.args) && !c.instr.Has(ir.OnReceiver):
		// It may or may not have run by the time that the path looks.
		return append(only(st), slices.DeleteFunc(r.dispatch(st.clone(), c), func(f fork) bool { return f.panics })...)
	case c.instr.Has(ir.Concurrent):
		r.skipped(st, c, nil)
		return nil
	}
	return r.dispatch(st, c)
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
	if home := rpc.PackageOf(c.instr.Name); c.instr.Op == ir.Call && !r.IsOwn(home) && !r.Statusless(home) && (c.returns(is(ir.Function)) || c.returns(is(ir.Interface)) || r.takes(c, ir.Function) && len(c.results) == 1) && !c.returns(is(ir.Error)) {
		return true
	}
	if c.instr.Op == ir.CallValue && len(c.results) == 0 && !r.IsOwn(r.fn.Package) && r.lends(st, c.args) { // a middleware applies its options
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

func (r *run) callNamed(st *state, c call, key string) []fork {
	forks := r.callByKey(st, c, key)
	if r.recovering && !r.focus.set() && !r.wiring && c.at != ir.None && r.isHidden(key) {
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
	if !r.matters(st, c) {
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
	if r.IsOwn(home) || r.canAfford(home) && (hasBody && (strings.Contains(key, "$") || r.lends(st, c.args) && r.fn != nil && r.fn.Package == home) || r.worthReading(st, c, home)) {
		if fn = r.Body(key); fn != nil {
			if forks, ok := r.enter(st, c, fn); ok {
				return forks
			}
		}
	}
	if fn = r.Func(key); fn != nil && len(fn.Blocks) > 0 && len(c.args) > 0 && c.args[0].val().Is(value.Object) && isError(c.args[0].value) && (!r.canAfford(home) || r.plan(fn).intricate) {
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
	if !r.focus.set() && !r.wiring && fn != nil && r.mayPanic(fn) {
		forks = append(forks, fork{st: st, results: []*step{nil}, panics: true})
	}
	return forks
}

func (r *run) computedBy(st *state, c call) *step {
	if len(c.results) != 1 || !c.results[0].Scalar() {
		return nil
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
		return r.Sources(of.value.Site)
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
	case r.Whole && c.instr.Op == ir.Invoke && c.instr.Type != "" && (r.IsOwn(rpc.PackageOf(c.instr.Type)) || r.mayBeSkipped(c)) && !slices.ContainsFunc(sources, func(source ir.Site) bool { return source.Instr().Name != "nil" }):
		return nil // no value can be here
	}
	return r.opaque(st, c, rpc.Short(c.instr.Type)+"."+name+", which nothing in view implements")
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

// enter runs a callee on the path's values, and goes on with each of its outcomes. It fails for a dependency's
// function that is too much work.
func (r *run) enter(st *state, c call, fn *ir.Func) (forks []fork, ok bool) {
	switch {
	case fn.Unmodelled != "":
		return r.opaque(st, c, fn.Name+", since "+fn.Unmodelled), true
	case len(c.args) != fn.Params:
		return r.opaque(st, c, fn.Name), true
	case r.plan(fn).intricate && r.IsOwn(fn.Package):
		return r.opaque(st, c, fn.Name+", which has too many paths"), true
	case r.plan(fn).intricate:
		return nil, false
	}
	q, inputs := r.ask(st, c, fn)
	var caller *Call
	if c.at != ir.None {
		caller = &Call{Func: fn, Site: r.site(c.at), Caller: r.caller}
	}
	f := r.solve(q, caller)
	if r.plan(fn).intricate && !r.IsOwn(fn.Package) {
		return nil, false
	}
	if len(f.givenUp) > 0 {
		st = st.clone()
	}
	for _, site := range f.givenUp {
		st.share(r.Pool.Of(value.Value{Kind: value.Ref, Site: site}))
	}
	for _, o := range f.outcomes {
		forks = append(forks, r.resume(st, c, o, inputs))
		for i, result := range forks[len(forks)-1].results {
			if q.lacks && result.val().Fails() { // it may be another caller's
				forks[len(forks)-1].results[i] = r.derive(c.at, r.Pool.Doubted(result.value, true), same, result)
			}
		}
	}
	return forks, true
}

// ask returns the question for a call, and the steps of the arguments and objects in it.
func (r *run) ask(st *state, c call, fn *ir.Func) (question, []*step) {
	q, code := question{fn: fn, args: make([]*value.Value, fn.Params), wiring: r.wiring}, r.plan(fn)
	inputs, live := make([]*step, fn.Params), code.live(ir.Reg(fn.Params))
	var lending []ir.Site
	for i, arg := range c.args {
		switch v := arg.val(); {
		case !live.has(ir.Reg(i)) || v == r.Pool.Data || !fn.Instrs[i].Sort.Tracked() && !v.IsNil():
		case len(code.frames) > tooManyFrames, !fn.Instrs[i].Sort.Decisive() && r.isOneTooMany(st, c, arg, code):
			q.lacks = q.lacks || r.bears(st, v)
			st.share(v)
		default:
			q.args[i], inputs[i], lending = v, arg, st.reach(v, lending)
		}
	}
	if c.instr.Has(ir.Deferred) && st.content(panicSite) != nil {
		lending = append(lending, panicSite)
	}
	for _, site := range lending {
		q.heap, inputs = append(q.heap, lent{site, st.content(site).val()}), append(inputs, st.content(site))
	}
	return q, inputs
}

// isOneTooMany reports whether a callee that has been run often, and at some cost, does without an argument.
func (r *run) isOneTooMany(st *state, c call, arg *step, callee *plan) bool {
	frames := len(callee.frames)
	switch {
	case frames <= manyFrames || frames <= crowdOfFrames && callee.work < cheapInAll || r.wiring || c.at == ir.None || r.contentOf(st, c.at, arg).val().Is(value.Nil, value.Const):
		return false
	case !r.bears(st, arg.val()):
		return true
	case frames <= crowdOfFrames:
		return false
	}
	whole := r.freeze(st, c.at, arg).val()
	isNested := slices.ContainsFunc(whole.Parts, func(part *value.Value) bool {
		return part.Find(func(v *value.Value) bool { return v.Is(value.Func) }) != nil
	})
	return isNested && whole.Find(func(v *value.Value) bool { return v.TellsOfError() || v.Is(value.Next, value.Stream) }) == nil
}

// resume takes over one outcome of a callee.
func (r *run) resume(st *state, c call, o *outcome, inputs []*step) fork {
	take := func(slot int) *step {
		v := o.values[slot]
		if !o.traced[slot] {
			return r.bare(v)
		}
		kind := stepKind{at: c.at, how: copied}
		if open := v.Find(isRefinable); open != nil {
			if from := slices.IndexFunc(inputs, func(input *step) bool { return input.traced() && input.value.Find(isRefinable) == open }); from >= 0 {
				kind.subject = inputs[from].root()
			}
		}
		return r.step(v, kind).link(link{kind: returned, to: r.tested(st, c.at), from: o, slot: slot, inputs: inputs})
	}
	f := fork{st: st, panics: o.panics, results: make([]*step, o.results)}
	for i := range f.results {
		f.results[i] = take(i)
	}
	firstObject := o.results + len(o.frame.args)
	for slot := o.results; slot < len(o.values); slot++ {
		if slot < firstObject && o.values[slot] == nil {
			continue
		}
		if f.st == st {
			f.st = st.clone()
		}
		now := r.doubted(st, c.at, take(slot))
		if slot < firstObject {
			before := inputs[slot-o.results]
			f.st.rewrite(func(have *step) *step { return map[bool]*step{true: now, false: have}[have == before && have.traced()] })
		} else if site := o.objects[slot-firstObject]; slices.ContainsFunc(o.frame.heap, func(l lent) bool { return l.site == site }) {
			f.st.put(site, now)
		} else {
			r.newObject(f.st, c.at, site, now)
		}
	}
	return f
}

// opaque is a call of which we can't tell anything.
func (r *run) opaque(st *state, c call, what string) (forks []fork) {
	for _, called := range r.callBack(r.overwritten(st, c, what), c, nil) {
		results := make([]*step, len(c.results))
		for i, sort := range c.results {
			if sort == ir.Error || sort == ir.Status || sort == ir.Code {
				results[i] = r.gap(st, c.at, "the result of "+what)
				for _, arg := range c.args {
					results[i].linkTo(holds, r.errorIn(st, c.at, arg))
				}
			}
		}
		if forks = append(forks, fork{st: called.st, results: results}); c.returns(is(ir.Error)) {
			forks = append(forks, r.ending(called.st, c, r.bare(r.Pool.Nil)))
		}
	}
	return forks
}

// overwritten covers what code that is not read can do to the objects that it is lent: put any option into a list of
// them, and any error into a variable or a field, which the function may go on to return.
func (r *run) overwritten(st *state, c call, what string) *state {
	st = st.clone()
	for _, arg := range c.args {
		switch v := arg.val(); {
		case !v.Is(value.Ref) || !v.Site.Valid() || st.content(v.Site) == nil || v.Site.Instr().Has(ir.Variadic):
		case r.wiring && v.Site.Instr().Has(ir.Wires) && v.Site.Instr().Name == ir.Variable:
			st.put(v.Site, r.bare(r.Pool.Of(value.Value{Kind: value.List, Parts: []*value.Value{r.Pool.Data}})))
		case v.Site.Instr().Sort == ir.Carrier && r.fn != nil && r.fn.Fails() && !r.focus.set() && !r.wiring && r.IsOwn(rpc.PackageOf(c.instr.Name)):
			results := make([]*step, len(r.fn.Results))
			results[len(results)-1] = r.gap(st, c.at, "what is written by "+what)
			r.finish(st.clone(), c.at, results, false)
		}
	}
	return st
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
