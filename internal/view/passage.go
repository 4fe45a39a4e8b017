package view

import (
	"math"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// passage is how the errors of one entry reach clients.
type passage struct {
	world  *World
	entry  *flow.Entry
	routes []route
	grpc   string
}

func (w *World) passageOf(entry *flow.Entry, grpc string, translators []settings.Translator) passage {
	p := passage{w, entry, w.routes(entry), grpc}
	for i := range p.routes {
		r := &p.routes[i]
		for _, translator := range translators {
			if translator.Name != entry.Key && !w.sees(translator.Name) {
				r.stages = append(r.stages, declared(translator, entry.Family))
			}
		}
	}
	return p
}

// sees reports whether we saw a server install the interceptor, so that its code speaks for it rather than a setting.
func (w *World) sees(key string) bool {
	return w.linked && slices.ContainsFunc(w.servers, func(s flow.Server) bool {
		return slices.ContainsFunc(s.Chain, func(link flow.Link) bool { return link.Key == key })
	})
}

// follow returns the fate of a failure, if it is the same on every route.
func (p passage) follow(left flow.Origin) (outcome Outcome, proven bool) {
	if left.Unknowable() || left.Has(flow.Unsure) {
		return outcome, false
	}
	// That a library's error may be a sentinel which gets translated does not save its other errors.
	closed := left.With(flow.Typical)
	for i, r := range p.routes {
		errors, by := flow.Set{closed}, ""
		for _, s := range r.stages {
			before := errors
			if errors = s.pass(errors); len(errors) > 0 && len(before) > 0 && errors[0].Birth != before[0].Birth || len(errors) > 0 && errors[0].Kind != left.Kind && by == "" {
				by = s.key
			}
		}
		errors = errors.Map(p.onWire)
		if len(errors) == 0 || r.doubtful && errors[0].Kind != flow.Status || r.doubtful && errors[0].How != flow.Ordinary {
			return outcome, false
		}
		if i == 0 {
			outcome = Outcome{Left: left, Seen: errors[0], By: by}
		}
		if !errors.All(func(o flow.Origin) bool {
			return o.Kind == outcome.Seen.Kind && o.Code == outcome.Seen.Code && !o.Unknowable() && !o.Has(flow.Unsure)
		}) {
			return outcome, false
		}
	}
	return outcome, true
}

// onWire returns what the server's library makes of an error.
func (p passage) onWire(o flow.Origin) flow.Origin {
	carries := o.Kind == flow.Status || o.Kind == flow.Downstream
	lost := flow.Origin{Kind: flow.Plain, Flags: o.Flags & flow.Unsure, Birth: o.Birth, From: flow.Set{o}}
	switch {
	case carries && o.Family != p.entry.Family && o.Family != rpc.NoFamily:
		lost.How = flow.Foreign
	case carries && o.Has(flow.Wrapped) && o.Family == rpc.GRPC && !rpc.KeepsWrappedStatus(p.grpc):
		lost.How = flow.Unwrapped
	case o.Kind == flow.Status && o.Code > math.MaxInt32: // the client can't parse it
		o.Code = catalog.Unknown
		return o
	case o.Kind == flow.Plain && slices.ContainsFunc(o.IDs, p.entry.Family.TakesForDeadline):
		return flow.Origin{Kind: flow.Context, Code: catalog.DeadlineExceeded, Birth: o.Birth}
	case o.Kind == flow.Downstream && o.Family == rpc.ConnectV2:
		return flow.Origin{Kind: flow.Status, Code: catalog.Internal, Family: o.Family, Birth: o.Birth}
	default:
		return o
	}
	return lost
}
