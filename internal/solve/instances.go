package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the objects that frameworks hand around, where the value-flow graph can't.

// providedServers returns the servers that dependency injection can give to a parameter:
//
//	fx.Provide(func() *grpc.Server { ... }), fx.Invoke(func(s *grpc.Server) { ... })
func (s *Solver) providedServers(param *value.Value) (servers []*value.Value) {
	if !param.Is(value.Shared) || param.Site.Instr().Op != ir.Param || !s.IsReflected(param.Site.Func) || len(s.Callers(param.Site.Func)) > 0 {
		return nil
	}
	for _, fn := range s.Own {
		if fn.Test || !s.IsReflected(fn) || slices.Index(fn.Results, ir.Interface) != 0 {
			continue
		}
		for ret := range fn.Ends(ir.Return) {
			for _, seen := range s.observed(ret, focus{at: ret.Reg, operands: 1}, true, nil) {
				if v := seen.values[0]; v.Is(value.Server) && !slices.Contains(servers, v) {
					servers = append(servers, v)
				}
			}
		}
	}
	return servers
}

// instances returns the structs that a field can hold, if a method of theirs calls a function that each keeps for itself.
// The value-flow graph has one location for them all, and would give each the functions of the others:
//
//	server{get: kit.NewServer(get), put: kit.NewServer(put)}
func (s *Solver) instances(receiver *value.Value, sources []ir.Site, name string) (objects []*value.Value) {
	if !receiver.Is(value.Shared) || receiver.Site.Instr().Op != ir.Load || receiver.Site.Arg(0).Instr().Op != ir.FieldAddr ||
		len(sources) != 1 || sources[0].Instr().Op != ir.Box || !s.callsItsFields(s.Method(sources[0].Instr().Name, name)) {
		return nil
	}
	_, closed := s.expand(receiver, func(object *value.Value) { objects = append(objects, object) })
	if !closed || slices.ContainsFunc(objects, func(v *value.Value) bool { return !v.Is(value.Object) || v.Type != sources[0].Instr().Name }) {
		return nil
	}
	return objects
}

// callsItsFields reports whether a method calls a field of its receiver that can fail, and that can be several functions.
func (s *Solver) callsItsFields(method *ir.Method) bool {
	if method == nil || method.Func == "" || s.Statusless(rpc.PackageOf(method.Func)) || s.Body(method.Func) == nil {
		return false
	}
	for call := range s.Func(method.Func).Sites {
		instr := call.Instr()
		fails := instr.Op == ir.CallValue && call.CanFail()
		if fails && call.Arg(0).Instr().Op == ir.Load && call.Arg(0).Arg(0).Instr().Op == ir.FieldAddr && len(s.Sources(call.Arg(0))) > 1 {
			return true
		}
	}
	return false
}

// implementation returns the one type that a server has registered for a method, or "".
func (s *Solver) implementation(server *Server, method string) string {
	var types []string
	for _, r := range s.servers().registrations {
		if r.server == server && strings.HasPrefix(method, "/"+r.service.Name+"/") {
			if types = append(types, r.types...); !r.closed {
				return ""
			}
		}
	}
	if types = slices.Compact(types); len(types) != 1 {
		return ""
	}
	return types[0]
}
