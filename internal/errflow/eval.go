package errflow

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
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
	if f.unit.recoded[fieldOf(of.Type(), index)] {
		return flow.Unknown("a code that is set later")
	}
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
		if p.to == nil {
			return f.bear(code, p, nil)
		}
		origins := f.bear(code.With(flow.Chosen), p, nil)
		if at, ok := f.writtenAt(c); ok && len(origins) == 1 {
			origins[0].Birth.At = at
		}
		return origins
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
