package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file judges an interceptor as an entry of its own, so that a finding about it is made once and not for each RPC.

// runInterceptor runs an interceptor or a callback by itself, with a handler that succeeds, panics, or fails with a
// status or without one.
func (s *Solver) runInterceptor(fn *ir.Func) *Entry {
	entry := &Entry{Func: fn, Served: ir.Served{Family: fn.Role.Family}}
	status := s.Pool.Of(value.Value{Kind: value.Remote, Name: NextNote, Family: fn.Role.Family, Open: true})
	for _, err := range []*value.Value{s.Pool.Nil, nil, status, s.Pool.Of(value.Value{Kind: value.Plain})} {
		for _, o := range s.outcomesWith(fn, err) {
			entry.addFailures(s, o)
		}
	}
	streaming := fn.Role.Type == rpc.StreamInterceptor
	var routes []route
	var positions []int
	for _, installed := range []bool{true, false} {
		for _, server := range s.Servers() {
			r := s.routeOf(server, "", streaming)
			at := slices.IndexFunc(r.links, func(link chainLink) bool {
				return link.interceptor.Name == fn.Key || link.isMethod(fn) || fn.Role.Next < 0 && strings.HasPrefix(fn.Key, link.interceptor.Name+"$")
			})
			if !installed && server.Family == entry.Family && !server.InProcess && s.mentions(r.links, fn) >= 0 {
				at = s.mentions(r.links, fn)
			}
			if at >= 0 {
				entry.Servers, routes, positions = append(entry.Servers, server), append(routes, r), append(positions, at)
			}
		}
		if len(routes) > 0 {
			break
		}
	}
	if len(routes) == 0 {
		// It may be on a server whose chain is not known, below a link that maps its errors.
		if at := slices.IndexFunc(s.Servers(), func(server *Server) bool { return server.Gap != "" && server.Family == entry.Family }); at >= 0 {
			entry.Servers = s.Servers()[at : at+1 : at+1]
		}
		routes, positions = s.routesOf(entry, streaming), []int{0}
	}
	for _, failure := range entry.Failures {
		for i, r := range routes {
			failure.Sent = append(failure.Sent, r.send(failure.Value, positions[i]))
			failure.Usual = append(failure.Usual, r.send(s.Pool.Typical(failure.Value), positions[i]))
		}
	}
	return entry
}

// mentions returns the index of the link that holds a function, as a middleware holds its callback, or that asks the
// service for it as a method. It returns -1 if there is none.
func (s *Solver) mentions(links []chainLink, fn *ir.Func) int {
	asks := func(instr ir.Instr) bool {
		return fn.Role.Type == rpc.AuthCallback && instr.Op == ir.Invoke && instr.Name == fn.Name
	}
	return slices.IndexFunc(links, func(link chainLink) bool {
		body := s.Func(link.interceptor.Name)
		return body != nil && slices.ContainsFunc(body.Instrs, asks) ||
			link.interceptor.Find(func(v *value.Value) bool { return v.Is(value.Func) && v.Name == fn.Key }) != nil
	})
}

func (s *Solver) outcomesWith(fn *ir.Func, err *value.Value) []*outcome {
	if fn.Unmodelled != "" {
		return nil
	}
	return s.solve(s.withHandler(fn, err), nil).outcomes
}

// withHandler asks about an interceptor whose handler returns an error, or with none, panics.
func (s *Solver) withHandler(fn *ir.Func, err *value.Value) question {
	next := s.standIn(err, nil)
	q := question{fn: fn, args: make([]*value.Value, fn.Params), heap: []lent{{handedSite, s.Pool.Nil}}}
	switch {
	case fn.Role.Next >= 0:
		q.args[fn.Role.Next] = next
	case fn.Role.Family != rpc.GRPC: // the handler is the last parameter of the function around it
		parent := s.Func(fn.Key[:strings.LastIndexByte(fn.Key, '$')])
		for i := range fn.Free {
			if fn.Instrs[i].Syntax.Variable == parent.Instrs[parent.Params-1].Syntax.Variable {
				q.args[i] = s.Pool.Holding(value.Cell, next)
			}
		}
	}
	return q
}
