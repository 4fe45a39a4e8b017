package errflow

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// This file follows errors through slices, maps, channels and groups that a function keeps to itself.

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

// initialValue returns what a package-level variable that never changes was given, if v is a load of one.
func (u *unit) initialValue(v ssa.Value) ssa.Value {
	if global := globalOf(v); global != nil && len(u.globals[global]) == 1 && !u.changed[global] {
		return u.globals[global][0].Val
	}
	return nil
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

// table returns the entries of a map literal that is never changed.
func (f *function) table(v ssa.Value) ([]*ssa.MapUpdate, bool) {
	v = f.value(v)
	if initial := f.unit.initialValue(v); initial != nil {
		v = initial
	}
	if _, ok := v.(*ssa.MakeMap); !ok {
		return nil, false
	}
	var entries []*ssa.MapUpdate
	for _, instr := range referrers(v) {
		if entry, ok := instr.(*ssa.MapUpdate); ok {
			entries = append(entries, entry)
		}
	}
	return entries, len(entries) > 0
}

// lookup returns the values of a table, each on condition that the error looked up is its key.
func (f *function) lookup(lookup *ssa.Lookup) flow.Set {
	here := placeOf(lookup)
	miss := flow.Set{{}}
	if table, ok := lookup.X.Type().Underlying().(*types.Map); ok && f.unit.isCode(table.Elem()) {
		miss = f.bear(flow.Origin{How: flow.CodeMiss}, here, nil)
	}
	entries, ok := f.table(lookup.X)
	if !ok {
		return flow.Unknown("a map").Union(miss)
	}
	// Entries with the same outcome become one origin, so that a long table stays small.
	var values flow.Set
	var keys [][]string
	for _, entry := range entries {
		key, isSentinel := f.sentinelTest(f.subjectOf(entry.Key))
		for _, value := range f.seenFrom(f.owner(entry), entry.Value, entry) {
			at := slices.IndexFunc(values, func(o flow.Origin) bool {
				return o.Kind == flow.Status && value.Kind == flow.Status && o.Code == value.Code
			})
			if at < 0 {
				at, values, keys = len(values), append(values, value), append(keys, nil)
			}
			if isSentinel && f.unit.isError(lookup.Index.Type()) {
				keys[at] = append(keys[at], key.Key)
			}
		}
	}
	var origins flow.Set
	for i, value := range values {
		value.Flags |= flow.Inherited | flow.Mapped
		if value.Kind == flow.Plain {
			value.Flags |= flow.Unsure // the table's entry is what gets reported
		}
		if value = value.Through(f.span(lookup.Pos()).Start, ""); len(keys[i]) > 0 {
			tests := flow.Only(flow.Test{Op: flow.Equal, Holds: true, Key: strings.Join(keys[i], flow.KeySeparator)})
			value.Guard, value.Flags = &flow.Guard{Form: flow.Failure, Tests: tests}, value.Flags|flow.Conditional
			if value.From = f.at(lookup.Index, here).Refine(tests).Shallow(); len(value.From) == 0 {
				continue
			}
		}
		origins = append(origins, value)
	}
	return origins.Union(miss)
}

// selected returns what a select receives as the given result.
func (f *function) selected(choice *ssa.Select, result int) flow.Set {
	if channel := selectedChannel(choice, result); channel != nil {
		return f.received(channel, f.sent)
	}
	return flow.Unknown("a channel")
}

func selectedChannel(choice *ssa.Select, result int) ssa.Value {
	index := 1 // the first two results are the case and its ok
	for _, state := range choice.States {
		if state.Dir != types.RecvOnly {
			continue
		}
		if index++; index == result {
			return state.Chan
		}
	}
	return nil
}

func (f *function) sent(value ssa.Value, at ssa.Instruction) flow.Set {
	return f.seenFrom(f.owner(at), value, at)
}

// carried returns one field of a struct that comes over a channel, or nil if it comes from elsewhere.
func (f *function) carried(of ssa.Value, field int) flow.Set {
	var channel ssa.Value
	if receive, ok := tupleOf(of).(*ssa.UnOp); ok && receive.Op == token.ARROW {
		channel = receive.X
	} else if choice, ok := tupleOf(of).(*ssa.Select); ok && of != choice {
		channel = selectedChannel(choice, of.(*ssa.Extract).Index)
	}
	if channel == nil {
		return nil
	}
	return f.received(channel, func(value ssa.Value, _ ssa.Instruction) flow.Set {
		made, ok := cmp.Or(addressOf(value), value).(*ssa.Alloc)
		if !ok || made.Comment != "complit" {
			return flow.Unknown("a channel")
		}
		var origins flow.Set
		for _, store := range f.fieldStores(made, field) {
			origins = origins.Union(f.sent(store.Val, store))
		}
		return origins
	})
}

// received returns all that the function and its closures send on a channel of their own.
func (f *function) received(channel ssa.Value, errorsIn func(ssa.Value, ssa.Instruction) flow.Set) flow.Set {
	made := f.sources(channel)
	origins := flow.Set{{}}
	if slices.ContainsFunc(made, func(v ssa.Value) bool { _, ok := v.(*ssa.MakeChan); return !ok }) {
		return flow.Unknown("a channel")
	}
	send := func(to, value ssa.Value, at ssa.Instruction) {
		if value != nil && f.mayBe(to, made) {
			origins = origins.Union(errorsIn(value, at))
		}
	}
	for instr := range f.nest {
		switch instr := instr.(type) {
		case *ssa.Send:
			send(instr.Chan, instr.X, instr)
		case *ssa.Select:
			for _, state := range instr.States {
				send(state.Chan, state.Send, instr)
			}
		default:
			if f.handsOn(instr, made) {
				origins = origins.Union(flow.Unknown("a channel that is handed on"))
			}
		}
	}
	return origins
}

func (f *function) mayBe(v ssa.Value, values []ssa.Value) bool {
	return slices.ContainsFunc(f.sources(v), func(from ssa.Value) bool { return slices.Contains(values, from) })
}

// handsOn reports whether an instruction lets other code at one of the values.
func (f *function) handsOn(instr ssa.Instruction, values []ssa.Value) bool {
	same := func(v ssa.Value) bool {
		return len(values) > 0 && types.AssignableTo(values[0].Type(), operandOf(v).Type()) && f.mayBe(operandOf(v), values)
	}
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		_, isBuiltin := instr.Common().Value.(*ssa.Builtin)
		return !isBuiltin && slices.ContainsFunc(instr.Common().Args, same)
	case *ssa.Store:
		return !f.isCell(instr.Addr) && same(instr.Val)
	}
	return false
}

// waited returns what an errgroup's Wait does: the errors of its callbacks.
func (f *function) waited(group ssa.Value) flow.Set {
	made := f.sources(group)
	origins := flow.Set{{}}
	for _, from := range made {
		_, isNew := from.(*ssa.Alloc)
		if call, ok := tupleOf(from).(*ssa.Call); !isNew && (!ok || f.targetOf(call).name() != "WithContext") {
			origins = origins.Union(flow.Unknown("a group made elsewhere"))
		}
	}
	for instr := range f.nest {
		call, ok := instr.(*ssa.Call)
		if !ok {
			continue
		}
		owner := f.owner(call)
		switch t := owner.targetOf(call); {
		case t.receiver() == nil || !types.Identical(t.receiver().Type(), group.Type()):
			if f.handsOn(call, made) {
				origins = origins.Union(flow.Unknown("a group that is handed on"))
			}
		case len(t.args) == 2 && f.unit.isCallback(t.args[1].Type()) && f.mayBe(t.receiver(), made):
			errors := owner.errorsOf(t.args[1], call)
			if owner != f {
				errors = errors.Bind(f.binding(target{local: owner}, call, nil))
			}
			origins = origins.Union(errors)
		}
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
