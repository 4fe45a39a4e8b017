package solve

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file covers code that is not read. A package that cannot reach a status package, and is given nothing that can,
// returns an error with no status. Any other is read if it can be, and is a gap if not.

// worthReading reports whether a dependency's source can say more about a call than its signature does.
func (r *run) worthReading(st *state, c call, home string) bool {
	switch {
	case !r.Statusless(home):
		return c.returns(func(sort ir.Sort) bool { return sort.Decisive() || sort == ir.Function }) || r.wiring || r.isGivenErrors(st, c)
	case r.wiring:
		return c.returns(is(ir.Function)) && r.lends(st, c.args) || r.Package(home) != nil || r.givesWiring(c)
	case c.returns(is(ir.Function)) && r.givesWiring(c): // it chains middleware
		return true
	case c.returns(is(ir.Error)) && r.takes(c, ir.Error): // a wrapper, which may return nil for nil
		return true
	case c.returns(is(ir.Fault)), r.isGivenErrors(st, c) && (c.returns(ir.Sort.Decisive) || c.returns(ir.Sort.Scalar) || c.returns(is(ir.Function)) || r.lends(st, c.args)):
		return true
	}
	if c.returns(is(ir.Error)) && slices.ContainsFunc(c.instr.Args, func(arg ir.Reg) bool { return r.fn.Instrs[arg].Has(ir.Message) }) {
		return true // its guards say what is wrong with the request
	}
	// A function of nothing but words and numbers that returns nothing but an error is a constructor.
	return len(c.results) == 1 && c.results[0] == ir.Error && !c.instr.Has(ir.OnReceiver) && len(c.args) > 0 &&
		!slices.ContainsFunc(c.instr.Args, func(arg ir.Reg) bool { sort := r.fn.Instrs[arg].Sort; return !sort.Scalar() && sort != ir.List })
}

// isGivenErrors reports whether a call has an argument that is, holds or can return an error.
func (r *run) isGivenErrors(st *state, c call) bool {
	brings := func(v *value.Value) bool {
		return isError(v) || v.Is(value.Next) || v.Is(value.Func) && r.Func(v.Name) != nil && r.Func(v.Name).Fails()
	}
	for _, arg := range c.args {
		if v := arg.val(); v.Is(value.Ref) && v.Site.Valid() && v.Site.Instr().Name == ir.Variable && v.Site.Instr().Sort.Decisive() && len(c.results) == 0 {
			return true // defer annotate(&err)
		}
		if arg.val().Find(brings) != nil || slices.ContainsFunc(st.reach(arg.val(), nil), func(site ir.Site) bool { return st.content(site).val().Find(brings) != nil }) {
			return true
		}
		if arg.val().Is(value.Shared) && arg.value.Site.Instr().Sort == ir.Function && c.returns(is(ir.Error)) {
			return true
		}
	}
	for i, reg := range c.instr.Args {
		if instr := &r.fn.Instrs[reg]; instr.Sort == ir.Fault && i == 0 || instr.Sort == ir.Error && c.returns(ir.Sort.Scalar) {
			return true
		}
	}
	return false
}

func (r *run) unread(st *state, c call, key string, described rpc.Func) []fork {
	home, stub := rpc.PackageOf(key), r.Func(key)
	for _, service := range r.Services {
		if home == rpc.PackageOf(service.Interface) && service.StandsIn(key) {
			return []fork{r.ending(st, c, r.origin(st, c.at, Failed, r.built(r.Pool.Int(int(catalog.Unimplemented)), service.Family), key))}
		}
	}
	// Generated code marshals, converts and validates messages. What takes a context or a stream may call anything.
	ofMessage := stub != nil && len(stub.Blocks) == 0 && !r.takes(c, ir.Context) &&
		!slices.ContainsFunc(c.instr.Args, func(arg ir.Reg) bool { return r.fn.Instrs[arg].Side != rpc.NoSide || r.fn.Instrs[arg].Has(ir.Relays) })
	if key == rpc.FirstSet && c.returns(ir.Sort.Decisive) {
		return r.firstSet(st, c)
	}
	// A generic function, such as slices.Max, can return what a list holds.
	picks := c.returns(is(ir.Error)) && !rpc.IsInternals(home) && slices.ContainsFunc(c.args, func(arg *step) bool {
		list := r.contentOf(st, c.at, arg).val()
		return list.Is(value.List) && list.Find(isError) != nil && rpc.IsStandard(home)
	})
	if picks || !r.Statusless(home) && !ofMessage && (described.Role == rpc.NoRole || described.Role == rpc.ReadsCredentials) {
		return r.opaque(st, c, rpc.Short(key))
	}
	forks := r.relayed(st, c, key, described)
	if len(forks) > 0 && home == "io" { // it has hardly any errors of its own
		described.Role = rpc.HardlyFails
	}
	if kept := r.keptCallbacks(c, key); len(kept) > 0 {
		forks, described.Role = append(forks, r.failingLike(st, c, kept)...), rpc.HardlyFails
	}
	isUntyped := len(c.instr.Args) > 0 && !r.takes(c, ir.Function) // no signature says that the function's error is used
	given := r.Pool.Library(home, false)
	if rpc.HoldsElements(home) {
		given = nil
	}
	for _, called := range r.callBack(st, c, given) {
		switch {
		case !c.returns(is(ir.Error)):
			forks = append(forks, fork{st: called.st, results: []*step{r.asked(st, c, home)}})
		case len(called.results) > 0 && !called.results[len(called.results)-1].val().IsNil():
			err := called.results[len(called.results)-1]
			if isUntyped && err != nil {
				err = r.derive(c.at, r.Pool.Doubted(err.value, true), same, err)
			}
			forks = append(forks, r.ending(called.st, c, err))
		default:
			for _, err := range r.ownErrors(st, c, key, described) {
				forks = append(forks, r.ending(called.st, c, err))
			}
		}
	}
	return forks
}

func (r *run) takes(c call, sort ir.Sort) bool {
	return slices.ContainsFunc(c.instr.Args, func(arg ir.Reg) bool { return r.fn.Instrs[arg].Sort == sort })
}

// ownErrors returns what a statusless function can return besides the errors of its callbacks.
func (r *run) ownErrors(st *state, c call, key string, described rpc.Func) []*step {
	home := rpc.PackageOf(key)
	errs := []*step{r.bare(r.Pool.Nil)}
	add := func(v *value.Value, doubt bool) {
		errs = append(errs, r.origin(st, c.at, Failed, r.Pool.Doubted(v, doubt), key))
	}
	// What is given an error, or a function that returns one, may never fail by itself.
	doubt := r.isGivenErrors(st, c) && !rpc.IsInternals(home) || described.Role == rpc.HardlyFails
	add(r.Pool.Library(home, described.Role == rpc.Parses), doubt || rpc.PassesStatusOn(home))
	if rpc.PassesStatusOn(home) {
		add(r.Pool.Of(value.Value{Kind: value.Remote, Family: rpc.GRPC, Name: key}), false)
		if strings.HasPrefix(rpc.LastName(key), "Next") {
			add(r.Pool.Sentinel(rpc.EndOfItems), false)
		}
	}
	if described.Sentinel != "" {
		absent := *r.Pool.Sentinel(described.Sentinel)
		if described.Wraps != "" {
			absent = *r.Pool.Wrapped(home, r.Pool.Sentinel(described.Wraps))
			absent.Sentinel = described.Sentinel
		}
		add(r.Pool.Of(absent), false)
	}
	if r.takes(c, ir.Context) && described.Role == rpc.NoRole || described.Sentinel != "" {
		add(r.Pool.Sentinel(rpc.ContextCanceled), true)
		add(r.Pool.Sentinel(rpc.ContextDeadline), true)
	}
	for _, arg := range c.args {
		if v := arg.val(); v != nil && isError(v) {
			errs = append(errs, r.derive(c.at, r.Pool.Doubted(r.Pool.Wrapped(home, v), true), same, arg))
		}
	}
	return errs
}

// failures returns the forks of an error that a library keeps in a field, as gorm does. The call that gave the struct
// may have a sentinel: db.First(&order).Error.
func (r *run) failures(st *state, load ir.Site, key string) (forks []fork) {
	at, home, described := load.Reg, rpc.PackageOf(key), rpc.FuncOf(key)
	if field := load.Arg(0); field.Instr().Op == ir.FieldAddr {
		if sentinel := rpc.FuncOf(field.Arg(0).Instr().Callee()).Sentinel; sentinel != "" && isOnlyTestedForNil(field) {
			described.Sentinel = sentinel
		}
	}
	if kept := r.keptBy(home); len(kept) > 0 {
		forks, described.Role = r.failingLike(st, indirect(at, []ir.Sort{ir.Error}), kept), rpc.HardlyFails
	}
	for _, err := range r.ownErrors(st, indirect(at, nil), key, described) {
		forks = append(forks, fork{st: st, results: []*step{err}})
	}
	if len(forks) == 2 && rpc.IsInternals(home) {
		forks = append(forks, fork{st: st, results: []*step{r.origin(st, at, Failed, r.Pool.Doubted(r.Pool.Sentinel(rpc.ContextCanceled), true), key)}})
	}
	return forks
}

// isOnlyTestedForNil reports whether a field is read once, or else only to be tested for nil and passed on. Each read
// forks anew, so what a test finds out of one does not hold for the next.
func isOnlyTestedForNil(field ir.Site) bool {
	reads := field.Arg(0).Uses()
	asksMore := func(use ir.Site) bool {
		if use.Instr().Calls() {
			return use.Instr().Sort == ir.Bool || slices.ContainsFunc(use.Uses(), func(next ir.Site) bool { return next.Instr().Op == ir.Compare })
		}
		return use.Instr().Op == ir.Compare && !use.ComparesNil() || use.Instr().Op == ir.Assert
	}
	return len(reads) == 1 || !slices.ContainsFunc(reads, func(read ir.Site) bool {
		return read.Instr().Name != field.Instr().Name ||
			slices.ContainsFunc(read.Uses(), func(load ir.Site) bool { return slices.ContainsFunc(load.Uses(), asksMore) })
	})
}

// asked returns the result of a function that cannot fail. A library's predicate is false of an error that has nothing of its own.
func (r *run) asked(st *state, c call, home string) *step {
	if len(c.args) == 1 && len(c.results) == 1 && c.results[0] == ir.Bool && c.args[0].val().Fails() {
		library := value.Value{Name: home}
		if c.args[0].value.Find(func(v *value.Value) bool {
			return isRefinable(v) && !v.IsTypical() || v.Type != "" || v.Sentinel != "" && library.MayUse(rpc.PackageOf(v.Sentinel))
		}) == nil {
			return r.bare(r.Pool.False)
		}
	}
	if len(c.args) == 1 && len(c.results) == 1 && c.results[0] == ir.Bool && c.args[0].val().IsNil() && r.takes(c, ir.Error) {
		return r.bare(r.Pool.False)
	}
	return r.computedBy(st, c)
}

// libraryOf returns the statusless package that a value comes out of, by a call or from a field or a variable.
func (s *Solver) libraryOf(source ir.Site) (home string, ok bool) {
	maker, _ := source.Producer()
	key := maker.Instr().Callee()
	if maker.Instr().Op == ir.Load {
		key = maker.Arg(0).Instr().Name
	}
	home = rpc.PackageOf(key)
	return home, key != "" && home != key && home != "struct" && source.Instr().Sort != ir.Any && s.Statusless(home)
}

// untraced calls a function or a method whose source is not in view. Like sources are called once.
func (r *run) untraced(st *state, c call, source ir.Site, what string, seen map[string]bool) []fork {
	maker, _ := source.Producer()
	home, fromLibrary := r.libraryOf(source)
	if declarer := rpc.PackageOf(c.instr.Type); !fromLibrary && c.instr.Op == ir.Invoke && r.IsLibrarysInContext(c.instr.Type, source) {
		home, fromLibrary = declarer, true
	}
	wraps := maker.Instr().Calls() && slices.ContainsFunc(maker.Instr().Args, func(arg ir.Reg) bool { return source.Func.Instrs[arg].Sort == ir.Function })
	once := func(key string) bool {
		first := !seen[key]
		seen[key] = true
		return first
	}
	switch name := c.instr.Name; {
	case c.instr.Op == ir.Invoke && r.isClient(c, name):
		return r.remoteFrom(st, c, source, once)
	case source.Instr().Side != rpc.NoSide && rpc.IsStreamCall(name):
		if once("stream") {
			return r.transport(st, c, name, source.Instr().Side, source.Instr().Family)
		}
	case fromLibrary && (!c.returns(is(ir.Error)) || !wraps):
		key := home + ".func"
		if name != "" {
			key = home + "." + rpc.LastName(c.instr.Type) + "." + name
		}
		var forks []fork
		if c.returns(is(ir.Error)) {
			forks = r.relayedFrom(st, c, key, r.readersIn([]ir.Site{source}))
		}
		if once("library " + home) {
			forks = append(forks, r.unread(st, c, key, rpc.Func{})...)
		}
		return forks
	case once("gap"):
		return r.opaque(st, c, what+" that comes from "+describeSource(source))
	}
	return nil
}

func describeSource(source ir.Site) string {
	switch maker, _ := source.Producer(); {
	case maker.Instr().Op == ir.Param:
		return "callers of " + source.Func.Name + " that are not in view"
	case maker.Instr().Callee() != "":
		return rpc.Short(maker.Instr().Callee())
	case maker.Instr().Op == ir.Load && maker.Arg(0).Instr().Name != "":
		return rpc.Short(maker.Arg(0).Instr().Name) + ", which code that is not in view may set"
	}
	return source.Func.Name
}

// callBack returns the states that code which is not read can leave a path in, having called the functions that it is
// given any number of times. A fork has the results of the last such call. The other objects that it is given are shared.
// The error is what it may give them, if that is known.
func (r *run) callBack(st *state, c call, err *value.Value) []fork {
	var callbacks []*step
	st = st.clone()
	for _, arg := range c.args {
		switch v := arg.val(); {
		case v.Is(value.Func) && r.Func(v.Name) != nil && (v.HasRefs() || r.Func(v.Name).Fails() && c.returns(is(ir.Error))), v.Is(value.Next):
			callbacks = append(callbacks, arg)
		case v.Is(value.Shared) && v.Site.Instr().Sort == ir.Function && c.returns(is(ir.Error)):
			callbacks = append(callbacks, r.failingFuncs(v.Site)...)
		case r.wiring && err == nil && v.Is(value.Ref) && r.isOverwritten(st, v.Site):
		case r.lends(st, []*step{arg}):
			st.share(v)
		}
	}
	forks := only(st)
	if len(callbacks) == 0 {
		return forks
	}
	seen := map[string]bool{string(r.key(st)): true}
	for todo := []*state{st}; len(todo) > 0; todo = todo[1:] {
		for _, callback := range callbacks {
			for _, f := range r.callOnce(todo[0].clone(), c, callback, err) {
				failed := len(f.results) > 0 && f.results[len(f.results)-1].val().Fails()
				if !failed {
					f.results = nil
				}
				r.Solver.work++
				key := string(r.key(f.st))
				if failed || !seen[key] {
					forks = append(forks, f)
				}
				if !failed && !seen[key] && len(seen) < tooManyStates/16 && !r.isSpent() {
					seen[key], todo = true, append(todo, f.st)
				}
			}
		}
	}
	return forks
}

// isOverwritten reports whether a variable already stands for any options. Sharing it would lose that.
func (r *run) isOverwritten(st *state, variable ir.Site) bool {
	return st.content(variable).val().Find(func(part *value.Value) bool { return part == r.Pool.Data }) != nil && variable.Instr().Name == ir.Variable
}

// callOnce calls a function value on behalf of a call, with arguments that are not known but for an error. Panics are left out.
func (r *run) callOnce(st *state, by call, callback *step, err *value.Value) (forks []fork) {
	c := indirect(by.at, []ir.Sort{ir.Error})
	if fn := r.Func(callback.val().Name); fn != nil {
		c = indirect(by.at, fn.Results, make([]*step, max(0, fn.Params-len(callback.value.Parts)))...)
		if last := len(c.args) - 1; err != nil && last >= 0 && len(fn.Blocks) > 0 && fn.Instrs[fn.Params-1].Sort == ir.Error {
			forks = r.callValue(st.clone(), c.with(append(slices.Clone(c.args[:last]), r.bare(r.Pool.Nil))...), callback)
			c.args[last] = r.origin(st, by.at, Failed, err, cmp.Or(by.instr.Callee(), err.Name))
		}
	}
	return slices.DeleteFunc(append(forks, r.callValue(st, c, callback)...), func(f fork) bool { return f.panics })
}

// firstSet is cmp.Or.
func (r *run) firstSet(st *state, c call) (forks []fork) {
	list := r.contentOf(st, c.at, c.args[0])
	if _, exact := list.val().Len(); !exact {
		return r.opaque(st, c, rpc.FirstSet)
	}
	doubt := false
	for _, v := range list.value.Parts {
		if !v.IsNil() && r.Pool.Sure(v) != r.Pool.Int(0) {
			return only(st, r.derive(c.at, r.Pool.Doubted(v, doubt), inside, list))
		}
		doubt = doubt || v.Doubt
	}
	return only(st, r.bare(r.Pool.Nil))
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
	mayBeOwn := c.instr.Op == ir.CallValue || r.IsOwn(rpc.PackageOf(c.instr.Callee()))
	for _, arg := range c.args {
		switch v := arg.val(); {
		case !v.Is(value.Ref) || !v.Site.Valid() || st.content(v.Site) == nil || v.Site.Instr().Has(ir.Variadic):
		case r.wiring && v.Site.Instr().Has(ir.Wires) && v.Site.Instr().Name == ir.Variable:
			st.put(v.Site, r.bare(r.Pool.Of(value.Value{Kind: value.List, Parts: []*value.Value{r.Pool.Data}})))
		case v.Site.Instr().Sort == ir.Carrier && mayBeOwn && r.fn != nil && r.fn.Fails() && r.seeksErrors():
			results := make([]*step, len(r.fn.Results))
			results[len(results)-1] = r.gap(st, c.at, "what is written by "+what)
			r.finish(st.clone(), c.at, results, false)
		}
	}
	return st
}

func (s *Solver) failingFuncs(site ir.Site) (funcs []*step) {
	for _, source := range s.Sources(site) {
		if fn := s.Func(source.Instr().Name); source.Instr().Op == ir.Closure && fn != nil && fn.Fails() {
			unknown := slices.Repeat([]*value.Value{s.Pool.Data}, len(source.Instr().Args))
			funcs = append(funcs, s.bare(s.Pool.Of(value.Value{Kind: value.Func, Name: fn.Key, Parts: unknown})))
		}
	}
	return funcs
}
