package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Hop is one interceptor on an error's way out.
type Hop struct {
	Name string
	// Func is nil unless its code is in view.
	Func *ir.Func
	// Given are the errors that it gets.
	Given []*value.Value
	// Sent is what clients would get if it were the last.
	Sent []Sent
}

// Hops returns the interceptors of a server that a failure passes, the innermost first.
func (s *Solver) Hops(entry *Entry, server *Server, failure *Failure) (hops []Hop) {
	r := s.routeOf(server, entry.FullName(), entry.Method.Streaming || entry.Func.Role.Type == rpc.StreamInterceptor)
	links := r.links
	at := slices.IndexFunc(links, func(link chainLink) bool {
		return link.name() == failure.By || link.name() == ir.Outermost(entry.Func.Key) || link.isMethod(entry.Func)
	})
	switch {
	case at >= 0:
		links = links[:at]
	case entry.Method.GoName == "":
		links = links[:max(0, s.mentions(links, entry.Func))]
	case failure.By != "": // it refuses on another server
		return nil
	}
	given := []*value.Value{failure.Value}
	for i, link := range slices.Backward(links) {
		r.links = links[i:]
		hop := Hop{link.name(), s.Func(link.interceptor.Name), given, r.send(failure.Value, len(r.links))}
		hops, given = append(hops, hop), nil
		for _, sent := range hop.Sent {
			given = append(given, sent.Error)
		}
	}
	return hops
}
