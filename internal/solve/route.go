package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file takes an error through a server's whole chain of interceptors, from the innermost to the wire.

// route is the way from one handler to its clients.
type route struct {
	*Solver
	server *Server
	links  []chainLink
	target target
	// stream is the server's own, or nil for a unary call.
	stream *value.Value
}

func (s *Solver) routeOf(server *Server, method string, streaming bool) route {
	r := route{Solver: s, server: server, target: target{method: method, service: s.implementation(server, method)}, stream: s.Pool.Nil}
	chain := &server.unary
	if streaming {
		r.stream, chain = s.Pool.Of(value.Value{Kind: value.Stream, Family: server.Family}), &server.streaming
	}
	if *chain == nil {
		*chain = slices.DeleteFunc(slices.Clone(server.links), func(link chainLink) bool { return !link.runsFor(streaming) })
	}
	r.links = *chain
	return r
}

// streams returns those that the handler can be given.
func (r route) streams() []*value.Value {
	streams := []*value.Value{r.stream}
	for _, link := range r.links {
		if link.kind != rpc.StreamInterceptor {
			continue
		}
		var inner []*value.Value
		for _, outer := range streams {
			if inner = append(inner, r.pass(link, r.Pool.Nil, r.target, outer).streams...); link.optional {
				inner = append(inner, outer)
			}
		}
		if slices.SortFunc(inner, value.Compare); len(inner) > 0 && len(inner) <= manyValues {
			streams = slices.Compact(inner)
		}
	}
	return streams
}

// send returns what clients get for an error that the link at an index is given. The error is nil for a panic.
func (r route) send(err *value.Value, from int) []Sent {
	key := sendKey{err: err, thrown: r.target.thrown, stream: r.stream, family: r.server.Family, links: from}
	if from > 0 {
		key.first = &r.links[0]
	}
	sent, known := r.memo.sends[key]
	if !known {
		r.byMethod = false
		if sent = slices.Clip(r.sendAnew(err, from)); !r.byMethod {
			r.memo.sends[key] = sent
		}
	}
	return sent
}

// sendKey is an error and some links of a chain, which is known by its address.
type sendKey struct {
	err, thrown, stream *value.Value
	family              rpc.Family
	first               *chainLink
	links               int
}

func (r route) sendAnew(err *value.Value, from int) (sent []Sent) {
	errs := []Sent{{Error: err}}
	for _, link := range slices.Backward(r.links[:from]) {
		var after []Sent
		add := func(s Sent) {
			if !slices.ContainsFunc(after, func(have Sent) bool { return have.Error == s.Error && (have.made == s.made || len(after) > someStates) }) {
				after = append(after, s)
			}
		}
		for _, before := range errs {
			given := before.Error
			if given != nil {
				given = r.Pool.Sure(given)
			}
			for _, out := range r.pass(link, given, r.target, r.stream).outs {
				if !out.panics {
					out.value = r.Pool.Doubted(out.value, given != before.Error)
				}
				switch {
				case !out.called:
				case out.panics && given != nil && r.panicsAnyway(link): // that is among its refusals
				case out.panics || before.Error != nil && r.Pool.Sure(out.value) == r.Pool.Sure(before.Error):
					add(Sent{Error: out.value, By: before.By, Aside: before.Aside, made: before.made})
				default:
					add(Sent{Error: out.value, By: link.name(), Aside: before.Aside || r.makesOfAny(link, out.value), made: out.step})
				}
			}
			if link.optional {
				add(before)
			}
		}
		if errs = after; len(errs) > manyValues {
			errs = []Sent{{Error: r.Pool.Unknown, By: link.name()}}
		}
	}
	for _, last := range errs {
		if last.Error == nil {
			sent = append(sent, Sent{Form: Crash})
			continue
		}
		for _, s := range r.Wire(last.Error, r.server.Family) {
			s.By, s.Aside, s.made = last.By, last.Aside, last.made
			sent = append(sent, s)
		}
	}
	return sent
}

// makesOfAny reports whether an interceptor can return this error for one that it does not recognise.
func (r route) makesOfAny(link chainLink, err *value.Value) bool {
	return slices.ContainsFunc(r.pass(link, r.Pool.Of(value.Value{Kind: value.Plain}), r.target, r.stream).outs, func(out passed) bool {
		return out.called && !out.panics && r.Pool.Sure(out.value) == r.Pool.Sure(err)
	})
}

// panicsAnyway reports whether an interceptor can panic although its handler succeeds.
func (r route) panicsAnyway(link chainLink) bool {
	return slices.ContainsFunc(r.pass(link, r.Pool.Nil, r.target, r.stream).outs, func(out passed) bool { return out.panics })
}

// Recovers reports whether a server has an interceptor that stops a handler's panic.
func (s *Solver) Recovers(server *Server) bool {
	return slices.ContainsFunc([]bool{false, true}, func(streaming bool) bool {
		r := s.routeOf(server, "", streaming)
		return slices.ContainsFunc(r.send(nil, len(r.links)), func(sent Sent) bool { return sent.Form != Crash })
	})
}

// Interceptors returns the names of a server's interceptors, the innermost first, and what each makes of an error.
func (s *Solver) Interceptors(server *Server, yield func(name string, maps func(*value.Value) []Sent)) {
	for _, link := range slices.Backward(server.links) {
		alone := s.routeOf(&Server{Family: server.Family, links: []chainLink{link}}, "", link.kind == rpc.StreamInterceptor)
		yield(link.name(), func(err *value.Value) []Sent { return alone.send(err, len(alone.links)) })
	}
}
