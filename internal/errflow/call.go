package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// call returns the origins of each result of a call that we follow.
func (f *function) call(call *ssa.Call) []flow.Set {
	if known, ok := f.calls[call]; ok {
		return known
	}
	t, sig := f.targetOf(call), call.Call.Signature()
	results := make([]flow.Set, sig.Results().Len())
	if first, ok := f.modelled(call, t); ok {
		for i := range results {
			results[i] = flow.Set{{}} // attaching a detail fails only for a message that is no protobuf
		}
		if len(results) > 0 {
			results[0] = first
		}
	} else if f.isRecoded(call) {
		results[0] = flow.Unknown("a code that is set later").Failures()
	} else {
		results = f.results(t, sig, call)
	}
	if f.unit.isCallback(sig) && (len(results) == 1 || t.Role == rpc.NoRole) {
		f.noteSuccess(call, results[len(results)-1])
	}
	return memo(&f.calls, call, results)
}

// results returns what a function returns. It is called at when, or for a callback, some time after.
func (f *function) results(t target, sig *types.Signature, when ssa.Instruction) []flow.Set {
	results := make([]flow.Set, sig.Results().Len())
	if !f.unit.returnsTracked(sig) {
		return results
	}
	summary := t.summary(f.unit)
	if global := globalOf(t.dynamic); global != nil && !t.invoke {
		if object, ok := global.Object().(*types.Var); ok {
			summary, t.key = f.unit.variable(object), f.unit.key(object)
		}
	}
	for i := range results {
		switch {
		case !f.unit.tracked(sig.Results().At(i).Type()):
		case summary != nil && i < len(summary.Results) && (t.local != nil || summary.Results[i].Origins != nil):
			results[i] = f.apply(summary, i, t, when)
		case summary != nil:
			results[i] = flow.Unknown(rpc.Short(t.key))
		default:
			results[i] = f.unsummarized(t, sig, i, when)
		}
	}
	return results
}

// apply fills a call's arguments into one result of its callee.
func (f *function) apply(summary *flow.Summary, index int, t target, when ssa.Instruction) flow.Set {
	call, direct := when.(*ssa.Call)
	direct = direct && (t.object == nil && len(t.args) == len(call.Call.Args) && t.closure == f.targetOf(call).closure || t.key == f.targetOf(call).key && t.key != "")
	binding, at := f.binding(t, when, nil), f.span(when.Pos()).Start
	var origins flow.Set
	for _, o := range summary.Results[index].Origins {
		o = f.specialized(o, t, when)
		switch {
		case o.Kind == flow.Param && o.Family != rpc.NoFamily && direct && o.Index >= t.base() && o.Index-t.base() < len(t.args):
			origins = append(origins, f.builtByHelper(o, t, call, binding)...)
		case o.Has(flow.Helper) && direct:
			origins = append(origins, f.reborn(o, t, call, binding)...)
		case o.Kind == flow.Param || o.Kind == flow.Nil && o.How == flow.Ordinary:
			origins = append(origins, o.Bind(binding)...)
		default:
			if summary.Handler || summary.Intercepts && !o.Unknowable() {
				o.Flags |= flow.Served
			}
			if o.Kind == flow.Downstream && o.Birth == nil { // a client's method
				o.Birth = f.birth(when.Pos())
			} else {
				o = o.Through(at, t.key)
			}
			o.Flags &^= flow.Helper | flow.Deferred
			origins = append(origins, o.Bind(binding)...)
		}
	}
	for _, o := range origins {
		f.noteDetails(o)
	}
	return origins.Map(settleNil).Compact()
}

// settleNil drops the condition of a nil once it no longer depends on a parameter.
func settleNil(o flow.Origin) flow.Origin {
	if o.Kind == flow.Nil && o.How == flow.Ordinary && !o.From.All(flow.OfKind(flow.Param)) {
		return flow.Origin{}
	}
	return o
}

// specialized fills a type argument into an error whose type is a type parameter.
func (f *function) specialized(o flow.Origin, t target, when ssa.Instruction) flow.Origin {
	if o.Kind != flow.Opaque || len(o.IDs) == 0 || t.typeArg(o.IDs[0]) == nil {
		return o
	}
	made := f.composite(t.typeArg(o.IDs[0]), nil, placeOf(when))
	if len(made) != 1 {
		return o
	}
	made[0].Flags |= flow.Helper
	made[0].Guard, made[0].From = o.Guard, nil
	return made[0]
}

// messageArgs returns the arguments that a helper puts into its message.
func messageArgs(o flow.Origin, t target) []ssa.Value {
	var args []ssa.Value
	for i, arg := range t.args {
		if index := t.base() + i; index < flow.MaxParams && o.Born().Says.Params&(1<<index) != 0 {
			args = append(args, arg)
		}
	}
	return args
}

func (f *function) helperMessage(o flow.Origin, t target, keepOwn bool) *text {
	message := f.textOf(messageArgs(o, t))
	message.reads.Sources |= o.Born().Says.Sources &^ (flow.Stack | flow.Secret | flow.Panic)
	message.variable = message.variable || o.Born().Message != "" || o.Born().Says.Sources != 0
	if keepOwn && o.Born().Message != "" {
		message.constant = o.Born().Message + " " + message.constant
	}
	return message
}

// builtByHelper builds the status of a helper that takes its code as a parameter.
func (f *function) builtByHelper(o flow.Origin, t target, call *ssa.Call, binding flow.Binding) flow.Set {
	codes, _ := binding.Errors(o)
	// Whatever the helper does about OK, the call asks for an error that has it.
	var taken flow.Set // the errors that a mapper gives this code
	if !codes.All(flow.OfKind(flow.Nil)) {
		if conditions := o.Conditions(); len(conditions) > 0 {
			if taken = conditions.Bind(binding); len(taken) == 0 {
				return nil
			}
		}
		codes = codes.Refine(flow.Paths{o.Tests})
	}
	isTaken := func(from flow.Origin) bool {
		return taken.Any(func(t flow.Origin) bool { return t.Kind == from.Kind && t.Born().At == from.Born().At })
	}
	// A helper that checks for itself is given a code on purpose, and its words are not about the call's branch.
	checks := o.Why().Form == flow.Check || o.Why().Form == flow.Miss || o.Why().Form == flow.Hit
	finish := func(status flow.Origin) flow.Origin {
		if status.Details |= o.Details; status.How == flow.Ordinary && !status.Has(flow.Chosen) && status.From.Any(isTaken) {
			// What an interface returns is not known yet, so it keeps the mapper's tests for later.
			known := status.From.Filter(func(from flow.Origin) bool { return isTaken(from) && from.Kind != flow.Method })
			status.From = known.Union(taken.Filter(flow.OfKind(flow.Method)).Shallow())
		}
		return status
	}
	built := f.build(codes, o.Family, call, f.helperMessage(o, t, !checks))
	for i := len(f.built) - 1; i >= 0 && f.built[i].value == call; i-- {
		f.built[i].origin = finish(f.built[i].origin)
	}
	return built.Map(finish)
}

// reborn moves the birth of a helper's error to the call, where its cause is known.
func (f *function) reborn(o flow.Origin, t target, call *ssa.Call, binding flow.Binding) flow.Set {
	bound := o.Bind(binding)
	if len(bound) == 0 {
		return nil
	}
	o.If, o.Flags = bound[0].If, o.Flags|bound[0].Flags&flow.Unsure
	fresh, possible := f.born(o, placeOf(call), f.helperMessage(o, t, o.Kind == flow.Plain))
	if fresh.Birth.Home = o.Born().Home; !fresh.Birth.Home.Start.Valid() {
		fresh.Birth.Home = o.Born().At
	}
	if from := bound[0].From; len(from) > 0 {
		fresh.From, fresh.Flags = from, fresh.Flags&^(flow.Conditional|flow.Quoted)|bound[0].Flags&(flow.Conditional|flow.Quoted|flow.Unsure)
	}
	if o.Why().Tests.Any(func(test flow.Test) bool { return test.Op != flow.IsNil }) {
		fresh.Guard, fresh.Flags = bound[0].Guard, fresh.Flags|flow.Mapped
	} else if fresh.Kind == flow.Plain && fresh.How == flow.Ordinary && fresh.Has(flow.Quoted) {
		fresh.How = flow.Flattened
	}
	fresh.Name, fresh.Flags = t.key, fresh.Flags&^flow.Silent|flow.Inherited
	if fresh.Kind == flow.Status {
		f.noteBuilt(call, fresh)
	}
	if !possible {
		return nil
	}
	return flow.Set{fresh}
}

// unsummarized covers calls with no summary: clients, streams, interfaces, function values and libraries.
func (f *function) unsummarized(t target, sig *types.Signature, index int, when ssa.Instruction) flow.Set {
	u := f.unit
	if transport := f.transport(t, sig, when); transport != nil {
		return transport
	}
	call, isCall := when.(*ssa.Call)
	switch {
	case t.invoke && !rpc.IsInternals(t.path()) && t.Role == rpc.NoRole:
		return flow.Set{f.method(t, index, when)}
	case t.object == nil && isCall && f.unit.isLibraryVariable(t.dynamic) && u.isError(sig.Results().At(index).Type()):
		return f.bySignature(call, t)
	case t.object == nil:
		return f.dynamicResult(t, sig, index, when)
	case !isCall || !u.isError(sig.Results().At(index).Type()) || rpc.IsModelled(t.path()) || u.unanalysed[t.object.Pkg()],
		t.object.Pkg() == u.pass.Pkg && !u.knownByShape(t.object), rpc.MethodOf(sig.Results().At(index).Type(), rpc.StatusMethod) != nil:
		return flow.Unknown(rpc.Short(t.key))
	}
	return f.bySignature(call, t)
}

// transport returns the errors of a client's call or of a stream, or nil for any other function.
func (f *function) transport(t target, sig *types.Signature, when ssa.Instruction) flow.Set {
	failure := flow.Origin{Kind: flow.Downstream, Family: rpc.GRPC, Name: t.key}
	if rpc.IsClientCall(sig) {
		failure.Birth = f.birth(when.Pos())
		return flow.Set{{}, failure}
	}
	if t.receiver() == nil {
		return nil
	}
	if unimplemented, ok := f.unit.unimplemented(t); ok {
		unimplemented.Birth = f.birth(when.Pos())
		return flow.Set{unimplemented}
	}
	if !rpc.IsStreamCall(t.name()) {
		return nil
	}
	side, family := rpc.StreamOf(t.receiver().Type())
	if side == rpc.NoSide {
		return nil
	}
	if failure.Family, failure.Birth = family, f.birth(when.Pos()); side == rpc.ServerSide {
		failure.Kind = flow.Stream
	}
	if !rpc.EndsWithEOF(t.name(), side) {
		return flow.Set{{}, failure}
	}
	// Whether the other end ever stops first is not in the code.
	return flow.Set{{}, failure, {Kind: flow.Plain, Flags: flow.Unsure, Name: t.key, IDs: []string{rpc.EOF}, Birth: failure.Birth}}
}

// unimplemented recognises a method of the generated type that stands in for missing handlers.
func (u *unit) unimplemented(t target) (flow.Origin, bool) {
	for _, s := range u.services {
		if strings.HasPrefix(t.key, rpc.PackageOf(s.Interface)+".Unimplemented"+rpc.LastName(s.Interface)+".") {
			return flow.Origin{Kind: flow.Status, Code: catalog.Unimplemented, Family: s.Family, Flags: flow.Served | flow.Inherited}, true
		}
	}
	return flow.Origin{}, false
}

// method returns the result of an interface call, with all that an implementation will need of its arguments.
func (f *function) method(t target, index int, when ssa.Instruction) flow.Origin {
	o := flow.Origin{Kind: flow.Method, Index: index, Name: t.key, Birth: f.birth(when.Pos()), Args: make([]flow.Arg, len(t.args))}
	if name := rpc.NameOf(t.dynamic.Type()); name != "" {
		o.Name = name + "." + t.name()
	}
	if slices.ContainsFunc(f.unit.services, func(s service) bool { return s.Interface+"."+t.name() == o.Name }) {
		o.Flags |= flow.Served
	}
	o.Guard = &flow.Guard{Form: flow.Input, Reads: f.inputReads(t)}
	for i, arg := range t.args {
		if o.Args[i].Reads = f.readsOf(arg); f.unit.bringsErrors(arg) {
			o.Args[i].Errors = f.errorsOf(arg, when).Shallow()
		}
	}
	return o.Through(o.Birth.At.Start, o.Name)
}

func (f *function) dynamicResult(t target, sig *types.Signature, index int, when ssa.Instruction) flow.Set {
	if param, ok := t.dynamic.(*ssa.Parameter); ok && index == sig.Results().Len()-1 && !slices.ContainsFunc(t.args, f.unit.bringsErrors) {
		return flow.Set{{Kind: flow.Param, Index: f.paramIndex(param)}}
	}
	if shape, ok := rpc.Interceptor(sig); ok && len(t.args) > shape.Next && !slices.ContainsFunc(f.chainOf(t.dynamic), ofKind(flow.Unseen)) {
		return intercepted(f.errorsOf(t.args[shape.Next], when), f.chainOf(t.dynamic))
	}
	var origins flow.Set
	if values := f.alternatives(t.dynamic); len(values) > 0 && !f.open[t.dynamic] {
		memo(&f.open, t.dynamic, true)
		defer delete(f.open, t.dynamic)
		for _, value := range values {
			if !isNil(value) {
				origins = origins.Union(f.results(f.targetOfValue(value, t.args), sig, when)[index])
			}
		}
		return origins
	}
	if isNil(t.dynamic) {
		return flow.Set{{}}
	}
	// A function that we can't see may be a mapper, so remember what it was given.
	for _, arg := range t.args {
		if f.unit.bringsErrors(arg) {
			origins = origins.Union(f.errorsOf(arg, when))
		}
	}
	return flow.Set{{Kind: flow.Opaque, Name: "a function value in " + f.title(), From: origins.Shallow()}}
}
