package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file is the memory that many paths can reach: fields, globals, channels, and objects that were given up.

// shared returns the value of a register that only the value-flow graph knows, or nil if that has nothing to add.
func (s *Solver) shared(site ir.Site) *value.Value {
	if instr := site.Instr(); instr.Sort != ir.Function && instr.Sort != ir.Interface && !instr.Has(ir.Container) {
		return nil
	}
	site = throughMoves(site)
	if site.Instr().Op == ir.Load && site.Arg(0).Instr().Op == ir.FieldAddr { // every load of a field gives the same
		field := site.Arg(0).Instr().Name
		if _, ok := s.memo.fieldLoads[field]; !ok {
			s.memo.fieldLoads[field] = site
		}
		site = s.memo.fieldLoads[field]
	}
	return s.Pool.Of(value.Value{Kind: value.Shared, Site: site})
}

func throughMoves(site ir.Site) ir.Site {
	for site.Instr().Op == ir.Move {
		site = site.Arg(0)
	}
	return site
}

// sharedAs returns a container that the path no longer knows the content of, as a shared value.
func (s *Solver) sharedAs(container *step, site ir.Site) *value.Value {
	switch v := container.val(); {
	case v.Is(value.Shared):
		return v
	case v.Is(value.Ref) && len(v.Keys) == 0:
		site = v.Site
	}
	if !site.Valid() || !site.Instr().Has(ir.Container) || container.val().Is(value.Ref) && len(container.value.Keys) > 0 {
		return s.Pool.Data
	}
	return s.Pool.Of(value.Value{Kind: value.Shared, Site: site})
}

// writesFor returns the stores that a load can see, and whether there may be others.
func (r *run) writesFor(st *state, load ir.Site) ([]ir.Site, bool) {
	instr := load.Instr()
	if instr.Op == ir.Field {
		return r.FieldWrites(instr.Name, "")
	}
	container := load.Arg(0)
	if instr.Op == ir.Next {
		container = load.Arg(1)
	}
	if st != nil && container.Instr().Op != ir.FieldAddr {
		if known := r.sharedAs(r.get(st, container.Reg), container); known.Is(value.Shared) {
			container = known.Site
		}
	}
	return r.Writes(container, instr.Type)
}

// loadShared forks on all that a load from shared memory can give.
func (r *run) loadShared(st *state, load ir.Site) []fork {
	result := load.Result(0)
	if load.Instr().Op == ir.Next {
		result = load.Result(2)
	}
	sort, addr := result.Instr().Sort, load.Arg(0)
	switch {
	case load.Instr().Op == ir.Load && addr.Instr().Op == ir.Global && sort != ir.Function && sort != ir.Interface:
		return r.loadGlobal(st, load)
	case load.Instr().Op == ir.Load && addr.Instr().Op == ir.Global && sort == ir.Function && r.seeksErrors():
		return only(st, r.bare(r.madeFunc(addr)))
	case !sort.Decisive() || sort == ir.Carrier && load.Instr().Name != ir.Channel:
		return only(st, nil)
	}
	if addr.Instr().Op == ir.FieldAddr && addr.Arg(0).Instr().Has(ir.Message) && sort != ir.Carrier {
		return only(st, nil) // it may have come over the wire
	}
	name := "a " + load.Instr().Name
	if addr.Instr().Op == ir.FieldAddr || load.Instr().Op == ir.Field {
		if name = load.Instr().Name; load.Instr().Op == ir.Load {
			name = addr.Instr().Name
		}
		if home := rpc.PackageOf(name); r.Statusless(home) && r.Package(home) == nil && home != "struct" && sort == ir.Error {
			return r.failures(st, load, name)
		}
	}
	stores, others := r.writesFor(st, load)
	forks := []fork{}
	add := func(s *step) { forks = append(forks, fork{st: st, results: []*step{s}}) }
	writesNil := others
	for _, store := range stores {
		for _, o := range r.stored(store) {
			// One location stands for all the structs of a type. Which error is in which matters most for an error's own.
			doubt := sort == ir.Code || !r.IsOwn(store.Func.Package) && name != "a "+load.Instr().Name || addr.Root().Instr().Sort == ir.Fault ||
				others && addr.Instr().Op == ir.Alloc // a local variable that unseen code may have overwritten
			switch v := o.values[0]; {
			case v == nil, v.Is(value.List) && v.Type == "" && sort != ir.Carrier: // not known, or an array that was stored whole
				add(nil)
			case v.IsNil():
				writesNil = true
			default:
				add(r.step(r.Pool.Doubted(v, doubt), stepKind{at: load.Reg, how: copied}).link(link{kind: stored, from: o}))
			}
		}
	}
	switch {
	case (others || len(stores) == 0 && load.Instr().Name == ir.Channel) && sort != ir.Carrier && sort != ir.Fault:
		add(r.gap(st, load.Reg, "what code that is not in view puts into "+describeMemory(load, name)))
	case others:
		add(nil)
	}
	switch {
	case sort == ir.Error && load.Instr().Name == ir.Channel && load.Instr().Results == 2 && !writesNil: // err, ok := <-errs
		forks = append(forks, fork{st: st, results: []*step{r.bare(r.Pool.Nil), r.bare(r.Pool.False)}})
	case sort != ir.Code && (sort != ir.Carrier || len(forks) == 0):
		add(r.bare(r.Pool.Nil))
	case len(forks) == 0:
		add(nil)
	case sort == ir.Code && slices.ContainsFunc(result.Uses(), comparesWithZero): // the test may be for a code that was never set
		add(r.bare(r.Pool.Doubted(r.Pool.Int(0), true)))
	}
	return forks
}

func comparesWithZero(use ir.Site) bool {
	return use.Instr().Op == ir.Compare && use.Arg(1).Instr().Op == ir.Const && use.Arg(1).Instr().Name == "0"
}

func describeMemory(load ir.Site, name string) string {
	switch {
	case name == "a ":
		return "a variable of " + load.Func.Name
	case name == "a "+load.Instr().Name:
		return name + " in " + load.Func.Name
	}
	return rpc.Short(name)
}

// stored returns the values that a store can write, each as the only one of an outcome.
func (r *run) stored(store ir.Site) (outcomes []*outcome) {
	for _, seen := range r.observed(store, lastOperand(store), false, nil) {
		outcomes = append(outcomes, seen.outcome)
	}
	return outcomes
}

func (r *run) loadGlobal(st *state, load ir.Site) []fork {
	global, sort := load.Arg(0), load.Instr().Sort
	key := global.Instr().Name
	if r.wiring && load.Instr().Has(ir.Wires) && load.Instr().Has(ir.Container) { // its options are made when the list is expanded
		return only(st, nil)
	}
	if sort != ir.Error && sort != ir.Fault && sort != ir.Status && sort != ir.Code {
		return only(st, r.bare(r.table(global)))
	}
	if r.Load(rpc.PackageOf(key)) == nil {
		if sort == ir.Code || sort == ir.Status || !r.Statusless(rpc.PackageOf(key)) && !rpc.IsModelled(rpc.PackageOf(key)) {
			return only(st, r.origin(st, load.Reg, Gap, r.Pool.Of(value.Value{Sentinel: key}), "the value of "+rpc.Short(key)))
		}
		return only(st, r.origin(st, load.Reg, Loaded, r.Pool.Sentinel(key), key))
	}
	stores, others := r.Writes(global, load.Instr().Type)
	var forks []fork
	for _, store := range stores {
		outcomes := r.stored(store)
		if (len(outcomes) == 0 || len(outcomes) > 2) && store.Func.Initialiser && len(stores) == 1 && sort != ir.Code {
			return only(st, r.origin(st, load.Reg, Gap, r.Pool.Of(value.Value{Sentinel: key}), "the value of "+rpc.Short(key)))
		}
		for _, o := range outcomes {
			forks = append(forks, fork{st: st, results: []*step{r.declaredBy(st, load, o, len(stores) > 1)}})
		}
	}
	switch {
	case others && len(stores) == 0 && r.Whole && sort == ir.Error && r.Func(key) == nil && !r.IsOwn(rpc.PackageOf(key)): // set in a file of stubs
		return only(st, r.origin(st, load.Reg, Loaded, r.Pool.Sentinel(key), key))
	case others:
		forks = append(forks, only(st, nil)...)
	case !slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Func.Initialiser || isSetByInit(store, load) }):
		forks = append(forks, only(st, r.bare(r.Pool.Nil))...)
	case forks == nil:
		return []fork{}
	}
	return forks
}

// OnlyStore returns the store to a package-level variable of the user's, if it has just one.
func (s *Solver) OnlyStore(global string) (ir.Site, bool) {
	if !s.IsOwn(rpc.PackageOf(global)) {
		return ir.Site{}, false
	}
	stores, others := s.FieldWrites(global, "")
	if others || len(stores) != 1 {
		return ir.Site{}, false
	}
	return stores[0], true
}

// afterInit looks through the load of a package-level variable to what an init function has put in place of its first value.
func (s *Solver) afterInit(load ir.Site) ir.Site {
	if load.Global() == "" || load.Instr().Op != ir.Load {
		return load
	}
	stores, others := s.Writes(load.Arg(0), load.Instr().Type)
	stores = slices.DeleteFunc(stores, func(store ir.Site) bool { return store.Func.Initialiser })
	if others || len(stores) != 1 || !isSetByInit(stores[0], load) {
		return load
	}
	return flow.Stored(stores[0])
}

// isSetByInit reports whether an init function is sure to have written a variable before a load: one of the variable's
// package, or of the load's.
func isSetByInit(store, load ir.Site) bool {
	fn := store.Func
	isInit := fn.Name == "init" && !fn.Method && fn.Key == fn.Outermost()
	if fn.Package == load.Func.Package && (load.Func.Initialiser || load.Func.Name == "init") {
		return false
	}
	if !isInit || fn.Package != rpc.PackageOf(load.Arg(0).Instr().Name) && fn.Package != load.Func.Package {
		return false
	}
	for exit := range fn.Ends(ir.Return) {
		if !store.Dominates(exit) {
			return false
		}
	}
	return true
}

// declaredBy names a value after the variable that it is loaded from, unless it is another's alias.
func (r *run) declaredBy(st *state, load ir.Site, o *outcome, oneOfSeveral bool) *step {
	key, v := load.Arg(0).Instr().Name, o.values[0]
	switch {
	case v == nil && load.Instr().Sort == ir.Fault:
		v = r.Pool.Of(value.Value{Kind: value.Object, Open: true})
	case v == nil || v.IsNil() && load.Instr().Sort != ir.Fault || load.Instr().Sort == ir.Code:
		return r.bare(v)
	case v.IsNil():
		v = r.Pool.Of(value.Value{Kind: value.Object})
	}
	if named := *v; !oneOfSeveral && (v.Sentinel == "" || v.Is(value.Const)) {
		if named.Sentinel = key; v.Is(value.Library) { // made by a function that was not read
			named = value.Value{Kind: value.Plain, Sentinel: key}
		}
		v = r.Pool.Of(named)
	}
	return r.origin(st, load.Reg, Loaded, v, key).link(link{kind: declared, from: o})
}

// table returns the value of a package-level list, map or struct that is written once, or nil.
func (r *run) table(global ir.Site) *value.Value {
	key, sort := global.Instr().Name, global.Instr().Sort
	if known, ok := r.memo.globals[key]; ok {
		return known
	}
	holds := sort == ir.Fault || sort == ir.Carrier || sort == ir.List || global.Instr().Has(ir.Container)
	if home := rpc.PackageOf(key); !holds || r.Statusless(home) && r.Package(home) == nil {
		return nil
	}
	r.memo.globals[key] = nil
	stores, others := r.Writes(global, "")
	if others || len(stores) != 1 || !stores[0].Func.Initialiser || stores[0].Arg(0).Instr().Op != ir.Global {
		return nil
	}
	initial := flow.Stored(stores[0])
	op, isContainer := throughMoves(initial).Instr().Op, initial.Instr().Has(ir.Container)
	isBuilt := op == ir.Call && r.IsOwn(rpc.PackageOf(key)) && r.IsOwn(rpc.PackageOf(throughMoves(initial).Instr().Name))
	if initial.Instr().Sort < ir.Fault || op != ir.Alloc && op != ir.Load && !isBuilt && !isContainer {
		return nil
	}
	isWhole := initial.Instr().Op == ir.Load && initial.Arg(0).Instr().Op == ir.Alloc // an array or a struct
	if outcomes := r.stored(stores[0]); len(outcomes) == 1 && outcomes[0].frame.status == solved && (isWhole || !r.isUpdated(initial)) {
		r.memo.globals[key] = outcomes[0].values[0]
	}
	return r.memo.globals[key]
}

// madeFunc is table for a function that another has made, so that it keeps what it has captured:
//
//	var NotFound = constructorFor(KindNotFound)
func (r *run) madeFunc(global ir.Site) *value.Value {
	if store, ok := r.OnlyStore(global.Instr().Name); !ok || flow.Stored(store).Instr().Op != ir.Call {
		return nil
	}
	if made := r.table(global); made.Is(value.Func) && made.Find(isContainer) == nil { // it may write to one
		return made
	}
	return nil
}

func isContainer(v *value.Value) bool { return v.Is(value.List, value.Table) }

// fixedFields returns a package-level struct if nothing changes the fields that it is declared with, or else nil.
// Its other fields are not known.
func (r *run) fixedFields(global ir.Site) *value.Value {
	declared := r.table(global)
	if !declared.Is(value.Object) || slices.ContainsFunc(declared.Keys, func(field *value.Value) bool { return r.mayHaveChanged(field.Name, false) }) {
		return nil
	}
	fixed := *declared
	fixed.Open = true
	return r.Pool.Of(fixed)
}

// isUpdated reports whether any function but the one that makes a list or a map writes to it.
func (s *Solver) isUpdated(made ir.Site) bool {
	if !made.Instr().Has(ir.Container) {
		return false
	}
	for _, source := range s.Sources(made) {
		for site := range source.Func.Sites {
			if op := site.Instr().Op; (op == ir.Store || op == ir.Update) && site.Arg(0).Root() == source {
				stores, _ := s.Writes(source, site.Instr().Type)
				return slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Func != source.Func && !s.isUnused(store.Func) })
			}
		}
	}
	return true // it starts empty, to be filled later
}

// isUnused reports whether the whole program is in view and never calls a function, such as a library's Register.
func (s *Solver) isUnused(fn *ir.Func) bool {
	return fn.Params > 0 && fn.Free == 0 && !fn.Method && s.HasKnownCallers(ir.Site{Func: fn}) && len(s.Callers(fn)) == 0
}

// isReassigned reports whether a closure writes to a variable.
func (s *Solver) isReassigned(variable ir.Site) bool {
	stores, _ := s.Writes(variable, variable.Instr().Type)
	return slices.ContainsFunc(stores, func(store ir.Site) bool { return store.Func != variable.Func })
}

// mutability says how far a frozen struct's field can be trusted.
type mutability struct {
	// changes marks a field that is set after its struct is put together: by a method, or through a shared pointer.
	// setLater marks one that is set by anything but a function that is given the struct, as an option is.
	changes, setLater bool
}

// isFilledLater reports whether the map in a field gets entries after its struct is put together.
func (s *Solver) isFilledLater(field string) bool {
	is, known := s.memo.filled[field]
	if !known {
		is = slices.ContainsFunc(s.FieldSources(field), func(made ir.Site) bool { return made.Instr().Op == ir.Alloc && s.isUpdated(made) })
		s.memo.filled[field] = is
	}
	return is
}

func (s *Solver) mayHaveChanged(field string, isZero bool) bool {
	m, ok := s.memo.mutability[field]
	if !ok {
		stores, _ := s.FieldWrites(field, "")
		for _, store := range stores {
			root := store.Arg(0).Root()
			op := root.Instr().Op
			isOption := op == ir.Param && int(root.Reg) >= root.Func.Free && (root.Reg > 0 || !root.Func.Method)
			isFresh := op != ir.Param && (op != ir.Global || store.Func.Initialiser) && (op != ir.Load || root.Arg(0).Instr().Op == ir.Alloc)
			m.changes, m.setLater = m.changes || !isOption && !isFresh, m.setLater || !isOption && !root.Instr().Has(ir.Literal)
		}
		s.memo.mutability[field] = m
	}
	return m.changes || isZero && m.setLater
}
