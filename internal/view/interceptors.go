package view

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// stage is what one interceptor does to errors.
type stage struct {
	key string
	// answers are what it makes of the next handler's error, which is Param 0; own are its refusals.
	answers, own flow.Set
	translates   bool
	optional     bool
}

type stageKey struct {
	key      string
	named    rpc.Named
	optional bool
}

// route is one way from an entry to its clients: the interceptors, innermost first.
type route struct {
	stages []*stage
	// open says that there may be more than we know, and doubtful that one of those may translate.
	open, doubtful bool
}

func (w *World) stageOf(link flow.Link) *stage {
	key := stageKey{link.Key, link.Named, link.Optional}
	if known, ok := w.stages[key]; ok {
		return known
	}
	s := &stage{key: link.Key, optional: link.Optional}
	for _, o := range w.resolve(link.Origins) {
		switch {
		case !answersNext(o):
			s.own = append(s.own, o)
		case o.Kind == flow.Param || o.Kind == flow.Nil && !o.From.Failures().Any(answersNext):
			s.answers = append(s.answers, o)
		default:
			s.answers, s.translates = append(s.answers, o), true
		}
	}
	if len(s.answers) == 0 { // it calls the handler in a way that we can't follow
		s.answers = flow.Set{{Kind: flow.Param}}
	}
	w.stages[key] = s
	return s
}

func answersNext(o flow.Origin) bool {
	return o.Kind == flow.Param || o.From.Any(answersNext) || o.If.Any(answersNext) ||
		slices.ContainsFunc(o.Args, func(arg flow.Arg) bool { return arg.Errors.Any(answersNext) })
}

// pass returns what the stage makes of errors.
func (s *stage) pass(errors flow.Set) flow.Set {
	if !s.translates {
		return errors
	}
	next := flow.Binding{Errors: func(o flow.Origin) (flow.Set, bool) { return errors, o.Kind == flow.Param }}
	passed := s.answers.Filter(func(o flow.Origin) bool { return len(o.If) == 0 }).Bind(next)
	// An answer that only quotes the error, or hands it to an unknown function, still needs one to have come its way.
	passed = passed.Filter(func(o flow.Origin) bool {
		return len(o.From) > 0 || len(o.Args) > 0 || errors.Any(func(e flow.Origin) bool { return e.Kind == o.Kind && e.Birth == o.Birth })
	})
	passed = passed.Union(s.answers.Filter(func(o flow.Origin) bool { return len(o.If) > 0 }).Bind(next))
	if s.optional {
		return passed.Union(errors)
	}
	return passed
}

// givesCodes reports whether the stage may give a plain error a code.
func (s *stage) givesCodes() bool {
	plain := flow.Set{{Kind: flow.Plain, Flags: flow.Open}}
	return s.pass(plain).Any(func(o flow.Origin) bool { return o.Unknowable() || o.Kind == flow.Status && o.Code != catalog.Unknown })
}

func (r route) givesCodes() bool {
	return r.doubtful || slices.ContainsFunc(r.stages, (*stage).givesCodes)
}

// runsFor reports whether an interceptor of this sort runs around the entry.
func runsFor(named rpc.Named, entry *flow.Entry) bool {
	streaming := entry.Method.Streaming || entry.Role == rpc.StreamInterceptor
	return named.Family == entry.Family && (named.Type == rpc.AnyInterceptor || (named.Type == rpc.StreamInterceptor) == streaming)
}

// routes returns the ways out of an entry.
func (w *World) routes(entry *flow.Entry) []route {
	chains := w.chainsOf(entry)
	routes := make([]route, 0, len(chains))
	for _, chain := range chains {
		var r route
		for _, link := range slices.Backward(chain) {
			if link.Kind != flow.Intercepts {
				r.open = true
			} else if runsFor(link.Named, entry) {
				r.stages = append(r.stages, w.stageOf(link))
			}
		}
		r.doubtful = r.open && (w.unread || slices.ContainsFunc(w.uninstalled(entry), func(s *stage) bool {
			return s.key != entry.Key && (entry.Role == rpc.OtherType || len(chain) > 1 || rpc.PackageOf(s.key) == rpc.PackageOf(entry.Key))
		}))
		routes = append(routes, r)
	}
	return routes
}

// chainsOf returns the chains of the servers that a handler may be on, or what lies outside an interceptor in them.
func (w *World) chainsOf(entry *flow.Entry) []flow.Chain {
	var chains, open []flow.Chain
	registrations, registered := w.registrationsOf(entry)
	if registered && !slices.ContainsFunc(registrations, func(r flow.Registration) bool { return !r.Chain.Traced() }) {
		for _, r := range registrations {
			chains = append(chains, r.Chain)
		}
	} else {
		for _, server := range w.servers {
			at := slices.IndexFunc(server.Chain, func(link flow.Link) bool { return link.Key == entry.Key })
			switch {
			case server.Family != entry.Family:
			case entry.Role == rpc.OtherType:
				chains = append(chains, server.Chain)
			case at >= 0:
				chains = append(chains, server.Chain[:at])
			case slices.ContainsFunc(server.Chain, func(link flow.Link) bool { return link.Kind == flow.Unseen }), isCallback(entry) && server.Package == rpc.PackageOf(entry.Key):
				open = append(open, server.Chain)
			}
		}
	}
	switch {
	case len(chains) > 0:
		return chains
	case len(open) > 0:
		return open
	}
	return []flow.Chain{{{Kind: flow.Unseen}}}
}

func isCallback(entry *flow.Entry) bool {
	return entry.Role == rpc.AuthCallback || entry.Role == rpc.RecoveryCallback
}

// registrationsOf returns those that may be a handler's, and whether its service has any at all.
func (w *World) registrationsOf(handler *flow.Entry) (_ []flow.Registration, registered bool) {
	if handler.Role != rpc.OtherType {
		return nil, false
	}
	service, _, _ := w.RPC(handler)
	keys := []string{handler.Key, service.Interface + "." + handler.Method.GoName} // the second is an embedded interface
	for _, outer := range w.decorators(handler) {
		keys = append(keys, outer.Key)
	}
	var named, unnamed []flow.Registration
	for _, r := range w.registrations {
		switch {
		case r.Service != service.Interface:
			continue
		case len(r.Handlers) == 0:
			unnamed = append(unnamed, r)
		case slices.ContainsFunc(keys, func(key string) bool { return slices.Contains(r.Handlers, key) }):
			named = append(named, r)
		}
		registered = true
	}
	if len(named) > 0 {
		return named, true
	}
	return unnamed, registered
}

// uninstalled returns the translating interceptors that could run around the entry, but that we saw no server install.
func (w *World) uninstalled(entry *flow.Entry) []*stage {
	sort := rpc.Named{Type: rpc.UnaryInterceptor, Family: entry.Family}
	if entry.Method.Streaming || entry.Role == rpc.StreamInterceptor {
		sort.Type = rpc.StreamInterceptor
	}
	found, ok := w.loose[sort]
	if ok {
		return found
	}
	for _, interceptor := range w.interceptors {
		link := linkOf(interceptor)
		installed := slices.ContainsFunc(w.servers, func(s flow.Server) bool {
			return slices.ContainsFunc(s.Chain, func(l flow.Link) bool { return l.Key == link.Key })
		})
		if !installed && runsFor(link.Named, entry) && w.stageOf(link).givesCodes() {
			found = append(found, w.stageOf(link))
		}
	}
	w.loose[sort] = found
	return found
}

func linkOf(interceptor *flow.Entry) flow.Link {
	link := flow.Link{Key: interceptor.Key, Named: rpc.Named{Type: interceptor.Role, Family: interceptor.Family}}
	for _, exit := range interceptor.Exits {
		link.Origins = link.Origins.Union(exit.Origins)
	}
	return link
}
