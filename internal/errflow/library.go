package errflow

import (
	"go/constant"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// modelled returns the first result of a function that package rpc describes.
func (f *function) modelled(call *ssa.Call, t target) (flow.Set, bool) {
	here := placeOf(call)
	switch t.Role {
	case rpc.Builds:
		return f.build(f.at(t.args[0], here), t.Family, call, f.textOf(t.args[1:])), true
	case rpc.Keeps:
		if code := f.newCode(call); code != nil {
			return f.build(f.codeIn(code, here), rpc.GRPC, call, &text{variable: true}), true
		}
		return f.at(t.args[0], here), true
	case rpc.FromContext:
		return f.converted(f.at(t.args[0], here).FromContext(), call, t.Family), true
	case rpc.AddsDetails, rpc.SetsDetails:
		return f.detailed(call, t), true
	case rpc.MakesPlain:
		return f.plain(call, t, nil), true
	case rpc.Formats:
		return f.formatted(call, t), true
	case rpc.Wraps:
		return f.at(t.args[0], here).Wrap(), true
	case rpc.Joins:
		return f.joined(call, t), true
	case rpc.ContextErr, rpc.ContextCause:
		guard := &flow.Guard{Form: flow.Done, Reads: f.readsOf(t.args[max(slices.IndexFunc(t.args, isContext), 0)])}
		ended := flow.Set{{}, {Kind: flow.Context, Name: t.key, Birth: f.birth(call.Pos()), Guard: guard}}
		if t.Role == rpc.ContextCause {
			return ended.Union(flow.Unknown("the cause of a context")), true
		}
		return ended, true
	default:
	}
	switch {
	case rpc.Unwraps(t.key):
		return f.at(t.args[0], here).With(flow.Unsure).Union(flow.Unknown(rpc.Short(t.key))), true
	case t.name() == "Wait" && t.receiver() != nil && rpc.IsGroup(rpc.NameOf(t.receiver().Type())):
		return f.waited(t.receiver()), true
	}
	return nil, false
}

// build makes statuses from codes. A code that came with an error stays that error's.
func (f *function) build(codes flow.Set, family rpc.Family, call *ssa.Call, message *text) flow.Set {
	var built flow.Set
	for _, code := range codes {
		status, possible := f.born(code.Built(family), placeOf(call), message)
		switch {
		case code.Kind == flow.Param && code.Family == rpc.NoFamily && len(code.Tests) == 0 || code.Kind == flow.Param && f.isCodeParam(code):
			status.Flags &^= flow.Silent
			built = append(built, status)
			continue
		case code.Kind == flow.Opaque && len(code.From) == 0: // it still answers the failure
			code.From, code.Flags = status.From, code.Flags|status.Flags&flow.Conditional
			fallthrough
		case !code.Bare():
			built = append(built, code.Built(family))
			continue
		}
		f.noteCode(status.Birth, call)
		if code.Via != nil || code.Has(flow.Chosen) {
			status.Birth.Home, status.Birth.HomePackage = code.Born().At, code.Born().Package
		}
		if code.Via != nil { // a function chose the code
			status.Flags |= flow.Inherited
		}
		if code.Via != nil || code.Has(flow.Chosen) || code.How == flow.Converted || code.How == flow.OfNil {
			status = chosenBy(status, code)
		}
		if status.Kind == flow.Status {
			f.noteBuilt(call, status)
		}
		if possible {
			built = append(built, status)
		}
	}
	if len(codes) == 0 {
		f.noteImpossible(call, family, message)
	}
	return built.Compact()
}

// noteImpossible records a status on a branch that no known error takes. What it says is still judged.
func (f *function) noteImpossible(call *ssa.Call, family rpc.Family, message *text) {
	for _, arg := range call.Call.Args {
		if c, ok := arg.(*ssa.Const); ok && f.unit.isCode(c.Type()) && codeOf(c) != catalog.OK {
			status, _ := f.born(flow.Origin{Kind: flow.Status, Code: codeOf(c), Family: family}, placeOf(call), message)
			f.noteCode(status.Birth, call)
			f.noteBuilt(call, status)
		}
	}
}

func (f *function) isCodeParam(o flow.Origin) bool {
	for owner := f; owner != nil; owner = owner.parent {
		if index := o.Index - owner.base; index >= 0 && index < len(owner.Params) {
			return o.Name != "" || f.unit.isCode(owner.Params[index].Type())
		}
	}
	return false
}

// chosenBy gives a status the reason for which its code was picked, if that says more than the call's own.
func chosenBy(status, code flow.Origin) flow.Origin {
	if len(code.From) == 0 && (code.Why().Form == flow.Unguarded || len(status.From) > 0) {
		if code.Via != nil && code.Why().Form == flow.Unguarded && code.Code == catalog.Unknown { // the last line of a mapper
			status.Flags |= flow.Chosen | flow.Mapped
		}
		return status
	}
	status.Guard, status.From = code.Guard, code.From
	status.Flags = status.Flags&^flow.Conditional | code.Flags&flow.Conditional | flow.Chosen
	if code.Via != nil {
		status.Flags |= flow.Mapped
	}
	return status
}

func (f *function) detailed(call *ssa.Call, t target) flow.Set {
	var details rpc.Details
	values, complete := f.spread(t.args[1:])
	for _, value := range values {
		value = operandOf(f.value(value))
		// connect wraps each message in an ErrorDetail first.
		if wrap, ok := tupleOf(value).(*ssa.Call); ok && !rpc.IsMessage(value.Type()) && len(wrap.Call.Args) == 1 {
			value = operandOf(wrap.Call.Args[0])
		}
		details |= rpc.DetailOf(value.Type())
	}
	if !complete {
		details = rpc.AnyDetail
	}
	return f.at(t.args[0], placeOf(call)).Map(func(o flow.Origin) flow.Origin {
		o.Details |= details
		f.noteDetails(o)
		return o
	})
}

// plain makes an error that keeps nothing but the text of its arguments. flattened are those that a fix could wrap.
func (f *function) plain(call *ssa.Call, t target, flattened []int) flow.Set {
	return f.bear(flow.Origin{Kind: flow.Plain, Name: t.key}, placeOf(call), f.textOf(t.args)).Map(func(o flow.Origin) flow.Origin {
		if o.Has(flow.Quoted) {
			o.How = flow.Flattened
		}
		only := -1
		if len(flattened) == 1 {
			only = flattened[0]
		}
		o.Birth.Call = f.plainCall(call, t.key, only)
		return o
	})
}

func (f *function) formatted(call *ssa.Call, t target) flow.Set {
	args, complete := f.spread(t.args[1:])
	var errorArgs []int
	for i, arg := range args {
		if f.unit.isError(operandOf(arg).Type()) {
			errorArgs = append(errorArgs, i)
		}
	}
	format, ok := f.value(t.args[0]).(*ssa.Const)
	if !ok || format.Value == nil {
		if complete && len(errorArgs) == 0 {
			return f.plain(call, t, nil)
		}
		return flow.Unknown("a format that is not constant")
	}
	var parts []flow.Set
	for _, verb := range verbsOf(constant.StringVal(format.Value)) {
		switch {
		case verb.letter != 'w':
		case !complete:
			return flow.Unknown("a wrapped argument")
		case verb.arg >= 0 && verb.arg < len(args):
			parts = append(parts, f.errorsOf(args[verb.arg], call))
		}
	}
	if !slices.ContainsFunc(parts, func(part flow.Set) bool { return !part.All(flow.OfKind(flow.Nil)) }) {
		return f.plain(call, t, errorArgs)
	}
	return f.wrapped(flow.Join(parts), call, t)
}

// wrapped lets a sentinel that is wrapped on the spot be born at the wrapping call, which says more about it.
func (f *function) wrapped(origins flow.Set, call *ssa.Call, t target) flow.Set {
	here := f.birth(call.Pos())
	return origins.Map(func(o flow.Origin) flow.Origin {
		if o.Kind != flow.Plain || o.Via != nil || !here.At.Contains(o.Born().At.Start) || o.Has(flow.Open) {
			return o
		}
		o, _ = f.born(o, placeOf(call), f.textOf(t.args))
		if o.Has(flow.Quoted) {
			o.How = flow.Flattened
		}
		return o
	})
}

func (f *function) joined(call *ssa.Call, t target) flow.Set {
	args, complete := f.spread(t.args)
	var parts []flow.Set
	mayBeNil := true
	for _, arg := range args {
		part := f.elementAt(arg, call)
		parts, mayBeNil = append(parts, part), mayBeNil && part.MayBeNil()
	}
	if !complete {
		parts = append(parts, flow.Unknown("a list of errors"))
	}
	if list := t.args[len(t.args)-1]; mayBeNil || !isLiteral(list) && f.unit.isErrorList(list.Type()) {
		return flow.Join(parts).Union(flow.Set{{}})
	}
	return flow.Join(parts)
}
