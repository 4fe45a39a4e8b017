package errflow

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

// at returns the origins that an error, a status or a code can have at a place.
func (f *function) at(v ssa.Value, p place) flow.Set {
	subject, converts := f.subject(v)
	var origins flow.Set
	switch c, isConstant := subject.(*ssa.Const); {
	case isConstant && c.IsNil() && types.IsInterface(v.Type()) && isPlainType(c.Type()) && rpc.Describe(c.Type()).Type == rpc.OtherType:
		origins = f.composite(c.Type(), c, p) // a nil pointer in an interface is an error
	case isConstant:
		origins = f.constant(c, p)
	default:
		origins = f.owner(subject).eval(subject).Refine(f.paths(subject, p))
	}
	if converts == nil {
		return origins
	}
	family := f.targetOf(converts).Family
	return f.owner(converts).converted(origins.AsStatus(family), converts, family)
}

// converted gives a birth to the statuses that a conversion made.
func (f *function) converted(origins flow.Set, call *ssa.Call, family rpc.Family) flow.Set {
	return origins.Map(func(o flow.Origin) flow.Origin {
		if o.Birth != nil || o.Guard == nil || o.Guard.Form != flow.Failure {
			return o
		}
		o.Birth, o.Name = f.birth(call.Pos()), f.targetOf(call).key
		if o.Kind == flow.Status && !f.unit.isCode(call.Type()) {
			o.Family = family
		}
		return o
	})
}

// eval returns the origins that a value has where it is defined.
func (f *function) eval(v ssa.Value) flow.Set {
	if known, ok := f.values[v]; ok {
		return known
	}
	if f.open[v] {
		f.looped = true
		return nil
	}
	memo(&f.open, v, true)
	origins := f.compute(v)
	delete(f.open, v)
	switch {
	case f.looped && len(f.open) > 0:
		f.partial = append(f.partial, v)
	case f.looped:
		// What was cut short by the loop can now be worked out whole.
		for _, value := range f.partial {
			delete(f.values, value)
			if call, ok := tupleOf(value).(*ssa.Call); ok {
				delete(f.calls, call)
			}
		}
		f.partial, f.looped = nil, false
	}
	return memo(&f.values, v, origins)
}

func tupleOf(v ssa.Value) ssa.Value {
	if extract, ok := v.(*ssa.Extract); ok {
		return extract.Tuple
	}
	return v
}

func (f *function) compute(v ssa.Value) flow.Set {
	if values, block := f.edges(v); block != nil {
		var origins flow.Set
		for i, value := range values {
			origins = origins.Union(f.at(value, place{block.Preds[i], block, v.Pos()}))
		}
		return origins
	}
	index := 0
	if extract, ok := v.(*ssa.Extract); ok {
		index = extract.Index
	}
	var origins flow.Set
	switch of := tupleOf(v).(type) {
	case *ssa.Parameter:
		return flow.Set{{Kind: flow.Param, Index: f.paramIndex(of)}}
	case *content:
		return f.contentOf(of)
	case *ssa.Call:
		if results := f.call(of); index < len(results) {
			origins = results[index]
		}
		if origins == nil && f.unit.tracked(v.Type()) {
			return nil // a recursive call, on the first round
		}
	case *ssa.Lookup:
		return f.lookup(of)
	case *ssa.Select:
		return f.selected(of, index)
	case *ssa.Alloc:
		if f.unit.sortOf(of.Type()) == statusSort {
			return f.statusLiteral(of)
		}
		return f.composite(of.Type(), of, placeOf(of))
	case *ssa.ChangeType, *ssa.Convert, *ssa.MultiConvert:
		if f.unit.isError(v.Type()) {
			return f.composite(v.Type(), nil, placeOf(of.(ssa.Instruction)))
		}
	case *ssa.Field:
		origins = f.field(of.X, of.Field)
	case *ssa.UnOp:
		origins = f.load(of)
	}
	if origins == nil || origins.All(flow.OfKind(flow.Opaque)) && f.unit.isError(v.Type()) && isPlainType(v.Type()) && rpc.Describe(v.Type()).Type == rpc.OtherType {
		return f.ofType(v)
	}
	return origins
}

// ofType returns what its type alone says about a value.
func (f *function) ofType(v ssa.Value) flow.Set {
	instr, ok := v.(ssa.Instruction)
	if !ok || types.IsInterface(v.Type()) || !f.unit.isError(v.Type()) || rpc.Describe(v.Type()).Type != rpc.OtherType {
		return flow.Unknown("a value in " + f.title())
	}
	origins := f.composite(v.Type(), v, placeOf(instr))
	if _, isPointer := v.Type().Underlying().(*types.Pointer); isPointer {
		return origins.Union(flow.Set{{}})
	}
	return origins
}

func (f *function) load(load *ssa.UnOp) flow.Set {
	if load.Op == token.ARROW {
		return f.received(load.X, f.sent)
	}
	switch addr := load.X.(type) {
	case *ssa.Global:
		return f.global(load, addr)
	case *ssa.Alloc:
		if f.isCell(addr) {
			return flow.Unknown("a variable that other code can change")
		}
		return f.composite(load.Type(), addr, place{block: load.Block(), pos: addr.Pos()})
	case *ssa.FieldAddr:
		return f.field(addr.X, addr.Field)
	case *ssa.IndexAddr:
		return f.elementErrors(addr.X)
	}
	return nil
}

// field follows the fields of an error type's receiver, and of a library's result. Others may hold anything.
func (f *function) field(of ssa.Value, index int) flow.Set {
	name, of := fieldName(of.Type(), index), f.value(of)
	if spill, ok := of.(*ssa.Alloc); ok {
		if stores := f.allStores(spill); len(stores) == 1 {
			of = stores[0]
		}
	}
	if f.Signature.Recv() != nil && of == f.Params[0] && (f.Name() == rpc.StatusMethod || f.Name() == "Unwrap") {
		return flow.Set{{Kind: flow.Param, Name: name}}
	}
	if call, ok := of.(*ssa.Call); ok && rpc.IsInternals(rpc.PackageOf(rpc.NameOf(of.Type()))) {
		return f.owner(call).bySignature(call, f.targetOf(call))
	}
	if origins := f.carried(of, index); origins != nil {
		return origins
	}
	return flow.Unknown("the field " + name)
}

func (f *function) constant(c *ssa.Const, p place) flow.Set {
	switch {
	case f.unit.isCode(c.Type()):
		code := bareCode(codeOf(c))
		if code.Kind == flow.Nil && (p.to != nil && !f.source().namesOK || c.Value == nil) {
			code.How = flow.CodeUnset
		}
		if p.to != nil {
			code.Flags |= flow.Chosen
		}
		return f.bear(code, p, nil)
	case !c.IsNil() && f.unit.isError(c.Type()):
		origins := f.composite(c.Type(), nil, p)
		if c.Value == nil {
			return origins
		}
		return origins.Map(func(o flow.Origin) flow.Origin { return o.Identified(constantKey(c)) })
	case !c.IsNil():
		return flow.Unknown("a constant")
	}
	return flow.Set{f.onlyIfGiven(flow.Origin{}, p)}
}

func bareCode(code catalog.Code) flow.Origin {
	if code == catalog.OK {
		return flow.Origin{How: flow.CodeOK}
	}
	return flow.Origin{Kind: flow.Status, Code: code}
}

// onlyIfGiven makes a mapper's success depend on its argument.
func (f *function) onlyIfGiven(success flow.Origin, p place) flow.Origin {
	if !f.takesErrors() {
		return success
	}
	if why := f.reasonAt(p); why.tested != nil {
		if from := f.owner(why.tested).eval(why.tested); from.All(flow.OfKind(flow.Param)) {
			success.From, success.Flags = from.Refine(f.paths(why.tested, p)), success.Flags|flow.Conditional
		}
	}
	return success
}

func (f *function) takesErrors() bool {
	return len(f.FreeVars) > 0 || slices.ContainsFunc(f.Params, func(p *ssa.Parameter) bool {
		return f.unit.tracked(p.Type()) || f.unit.isCallback(p.Type()) || f.unit.isCellType(p.Type())
	})
}

// bear gives an origin its birth and the reason for it. The set is empty if the failure that it answers cannot happen.
func (f *function) bear(o flow.Origin, p place, message *text) flow.Set {
	o, possible := f.born(o, p, message)
	if !possible {
		return nil
	}
	return flow.Set{o}
}

func (f *function) born(o flow.Origin, p place, message *text) (_ flow.Origin, possible bool) {
	why := f.reasonAt(p)
	o.Birth, o.Guard, o.Via, o.From = f.birth(p.pos), &why.Guard, nil, nil
	o.Flags &^= flow.Conditional | flow.Quoted | flow.Helper | flow.Merged
	possible = !why.dead
	if why.failure != nil {
		all := f.owner(why.failure).eval(why.failure)
		if o.From = all.Refine(why.Tests).Shallow(); len(o.From) > 0 {
			o.Flags |= flow.Conditional
		}
		possible = len(o.From) > 0 || len(all) == 0 || f.looped
	} else if o.Kind == flow.Nil {
		o = f.onlyIfGiven(o, p)
	}
	if message != nil {
		o = f.worded(o, p, message, why.failure)
	}
	return o, possible
}

// worded gives a new origin its message. The errors that it quotes are its cause, whichever one was tested.
func (f *function) worded(o flow.Origin, p place, message *text, tested ssa.Value) flow.Origin {
	o.Birth.Message, o.Birth.Says = message.constant, message.reads
	if o.Flags &^= flow.Silent; message.empty() {
		o.Flags |= flow.Silent
	}
	if slices.Contains(message.quoted, tested) && len(o.From) > 0 {
		return o.With(flow.Quoted)
	}
	var quoted flow.Set
	for _, subject := range message.quoted {
		quoted = quoted.Union(f.at(subject, p).Failures())
	}
	if len(quoted) > 0 {
		o.From, o.Flags = quoted.Shallow(), o.Flags&^flow.Conditional|flow.Quoted
	}
	return o
}

// contentOf returns the origins of a cell that a caller set, or that other functions may have rewritten.
func (f *function) contentOf(c *content) flow.Set {
	if c.kind == incoming {
		if free, ok := c.cell.(*ssa.FreeVar); ok {
			return flow.Set{{Kind: flow.Param, Index: captured + slices.Index(f.FreeVars, free)}}
		}
		if param, ok := c.cell.(*ssa.Parameter); ok {
			return flow.Set{{Kind: flow.Param, Index: f.paramIndex(param)}}
		}
		return flow.Set{{}}
	}
	origins := f.at(f.reaching(c.cell, c.at), placeOf(c.at))
	if call, ok := c.at.(ssa.CallInstruction); ok {
		return f.rewrite(origins, c.cell, call, c.at)
	}
	for _, deferred := range slices.Backward(f.writersOf(c.cell).deferred) {
		switch {
		case deferred.Block().Dominates(c.block):
			origins = f.rewrite(origins, c.cell, deferred, c.at)
		case reaches(deferred.Block(), c.block, nil):
			origins = origins.Map(doubtPlain).Union(f.rewrite(origins, c.cell, deferred, c.at))
		}
	}
	return origins
}

func doubtPlain(o flow.Origin) flow.Origin {
	if o.Kind == flow.Plain || o.Symbolic() {
		return o.With(flow.Unsure)
	}
	return o
}

// rewrite returns what a cell holds after a call that was given its address, or a closure that writes it.
func (f *function) rewrite(before flow.Set, cell ssa.Value, call ssa.CallInstruction, when ssa.Instruction) flow.Set {
	after := func(t target, index int) flow.Set {
		summary := t.summary(f.unit)
		if summary == nil {
			return flow.Unknown("a call that rewrites " + cell.Name())
		}
		at := slices.IndexFunc(summary.Outs, func(out flow.Out) bool { return out.Index == index })
		if at < 0 {
			return before
		}
		origins := summary.Outs[at].Origins
		if _, deferred := call.(*ssa.Defer); deferred {
			origins = origins.Map(func(o flow.Origin) flow.Origin {
				if o.Kind == flow.Param || o.Kind == flow.Nil {
					return o
				}
				return o.With(flow.Deferred)
			})
		}
		return origins.Bind(f.binding(t, when, map[int]flow.Set{index: before}))
	}
	callee := f.targetOf(call)
	if at := slices.Index(callee.args, cell); at >= 0 {
		return after(callee, callee.base()+at)
	}
	if callee.closure != nil && slices.Contains(callee.closure.Bindings, cell) {
		return after(callee, captured+slices.Index(callee.closure.Bindings, cell))
	}
	for _, arg := range callee.args {
		if closure, ok := operandOf(arg).(*ssa.MakeClosure); ok && slices.Contains(closure.Bindings, cell) {
			return before.Union(after(f.targetOfValue(closure, nil), captured+slices.Index(closure.Bindings, cell)))
		}
	}
	return flow.Unknown("a call that rewrites " + cell.Name())
}

// reaches reports whether there is a way from one block into another. Each step must be allowed, if there is a rule.
func reaches(from, to *ssa.BasicBlock, allowed func(place) bool) bool {
	seen := make([]bool, len(from.Parent().Blocks))
	for todo := []*ssa.BasicBlock{from}; len(todo) > 0; todo = todo[1:] {
		for _, next := range todo[0].Succs {
			if seen[next.Index] || allowed != nil && !allowed(place{block: todo[0], to: next}) {
				continue
			}
			if next == to {
				return true
			}
			seen[next.Index], todo = true, append(todo, next)
		}
	}
	return false
}
