package errflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// entry says that a function's error goes to a client.
type entry struct {
	// Next is numbered like the parameters in a summary; Request counts from the first one after the receiver.
	rpc.Shape
	// serves lists a handler's RPCs: one method can serve several versions of an API.
	serves []served
}

type served struct {
	service  rpc.Service
	method   rpc.Method
	receiver string
}

func (u *unit) findEntries() {
	scope := u.pass.Pkg.Scope()
	for _, name := range scope.Names() {
		if object, ok := scope.Lookup(name).(*types.TypeName); ok && !object.IsAlias() && !types.IsInterface(object.Type()) && !u.inStub(object.Pos()) {
			u.findHandlers(object)
		}
	}
	for _, f := range u.functions {
		if f.entry == nil {
			f.entry = f.entryByShape()
		}
		for instr := range f.instructions {
			if change, ok := instr.(*ssa.ChangeType); ok && u.isCallback(change.Type()) {
				named := rpc.Describe(change.Type())
				if callback := f.targetOfValue(change.X, nil).local; callback != nil && (named.Type == rpc.AuthCallback || named.Type == rpc.RecoveryCallback) {
					callback.entry = &entry{Shape: rpc.Shape{Named: named, Next: -1, Request: -1}}
				}
			}
		}
	}
}

func (u *unit) findHandlers(object *types.TypeName) {
	for _, s := range u.services {
		if len(s.Methods) == 0 || rpc.MethodOf(object.Type(), s.Methods[0].GoName) == nil || !types.Implements(types.NewPointer(object.Type()), s.handler) {
			continue
		}
		for _, method := range s.Methods {
			implementation := rpc.MethodOf(object.Type(), method.GoName)
			if implementation == nil || u.functionOf(implementation) == nil {
				continue
			}
			f := u.functionOf(implementation)
			if f.entry == nil {
				f.entry = &entry{Shape: rpc.Shape{Named: rpc.Named{Family: s.Family}, Next: -1}}
			}
			if !slices.ContainsFunc(f.entry.serves, func(have served) bool { return have.service.Interface == s.Interface }) {
				f.entry.serves = append(f.entry.serves, served{s.Service, method, rpc.NameOf(f.Signature.Recv().Type())})
			}
		}
	}
}

func (f *function) entryByShape() *entry {
	sig := f.Signature
	if !f.unit.isCallback(sig) {
		return nil
	}
	if shape, ok := rpc.Interceptor(sig); ok {
		shape.Next += f.base + len(f.Params) - sig.Params().Len()
		return &entry{Shape: shape}
	}
	if f.parent != nil {
		if shape, ok := rpc.Wrapper(f.parent.Signature); ok && types.Identical(sig, f.parent.Signature.Results().At(0).Type().Underlying()) {
			shape.Next = f.base - 1
			return &entry{Shape: shape}
		}
	}
	if sig.Recv() == nil || !f.Object().Exported() {
		return nil
	}
	if f.Name() == rpc.AuthOverride {
		return &entry{Shape: rpc.Shape{Named: rpc.Named{Type: rpc.AuthCallback, Family: rpc.GRPC}, Next: -1, Request: -1}}
	}
	family, streaming := rpc.HandlerByShape(sig)
	if family == rpc.NoFamily || f.unit.seesServiceOf(f.Name(), rpc.RequestOf(sig)) {
		return nil
	}
	method := rpc.Method{GoName: f.Name(), Request: rpc.RequestOf(sig), Streaming: streaming}
	return &entry{rpc.Shape{Named: rpc.Named{Family: family}, Next: -1}, []served{{method: method, receiver: rpc.NameOf(sig.Recv().Type())}}}
}

// seesServiceOf reports whether the interface of an RPC is in sight, in which case only its implementations are handlers.
func (u *unit) seesServiceOf(goName, request string) bool {
	return slices.ContainsFunc(u.services, func(s service) bool {
		return s.Family == rpc.ConnectV1 && slices.ContainsFunc(s.Methods, func(m rpc.Method) bool { return m.GoName == goName && m.Request == request })
	})
}

// reads says where one of the entry's parameters comes from.
func (e *entry) reads(f *function, index int) flow.Reads {
	t, position := f.Params[index].Type(), index-len(f.Params)+f.Signature.Params().Len()
	switch {
	case position < 0:
		return from(flow.Own | flow.Other)
	case rpc.IsContext(t):
		return from(flow.Call)
	case e.Type == rpc.RecoveryCallback:
		return from(flow.Panic | flow.Other)
	case len(e.serves) == 0 && position != e.Request:
		return from(flow.Other | flow.Untraced)
	}
	if side, _ := rpc.StreamOf(t); side != rpc.NoSide {
		return from(flow.Other | flow.Untraced)
	}
	return from(flow.Request)
}

// asNext renumbers an interceptor's origins, so that the next handler's error is Param 0 and no other parameter is left.
func asNext(origins flow.Set, next int, reads func(flow.Reads) flow.Reads) flow.Set {
	return origins.Bind(flow.Binding{
		Errors: func(o flow.Origin) (flow.Set, bool) {
			if o.Kind == flow.Param && o.Index == next {
				return flow.Set{{Kind: flow.Param}}, true
			}
			return flow.Unknown("a function that was passed in"), o.Kind == flow.Param
		},
		Reads: reads,
	})
}

// entries describes the function once for each RPC that it serves, or once if it is no handler.
func (f *function) entries() []flow.Entry {
	described := flow.Entry{Key: f.key(), Name: f.title(), At: f.span(f.Pos()).Start, Family: f.entry.Family, Role: f.entry.Type}
	if f.parent != nil {
		described.Name = "the interceptor in " + described.Name
	}
	for _, ret := range f.returns() {
		origins := asNext(f.at(ret.Results[len(ret.Results)-1], placeOf(ret)), f.entry.Next, f.resolved)
		if rpc.PanicsOnNilResponse(f.Signature) && isNil(f.returned(ret, 0)) && isNil(f.returned(ret, 1)) {
			origins = origins.Union(flow.Unknown("a nil response, on which the library panics"))
		}
		described.Exits = append(described.Exits, flow.Exit{At: f.span(ret.Pos()), Origins: origins, Bare: f.isBare(ret)})
	}
	if len(f.entry.serves) == 0 {
		return []flow.Entry{described}
	}
	for instr := range f.instructions {
		if call, ok := instr.(*ssa.Call); ok {
			if t := f.targetOf(call); t.name() == f.Name() && t.receiver() != nil && rpc.RequestOf(call.Call.Signature()) == rpc.RequestOf(f.Signature) {
				described.Wraps = append(described.Wraps, rpc.NameOf(t.receiver().Type())+"."+t.name())
			}
		}
	}
	entries := make([]flow.Entry, len(f.entry.serves))
	for i, s := range f.entry.serves {
		entries[i] = described
		s.service.Methods = nil
		entries[i].Service, entries[i].Method, entries[i].Receiver = s.service, s.method, s.receiver
	}
	return entries
}
