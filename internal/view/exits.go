package view

import (
	"math"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/source"
)

// Exit is one return of a handler or an interceptor, with each failure whose fate is proven.
type Exit struct {
	Entry    *flow.Entry
	At       source.Span
	Outcomes []Outcome
}

// Outcome is the fate of one failure.
type Outcome struct {
	// Left is the error as the entry returns it, and Seen as the client receives it.
	Left, Seen flow.Origin
	// By is the interceptor that changed it, if one did.
	By string
	// At is the place in this package to report it at.
	At source.Span
}

// Unknown reports whether the client sees Unknown because the error has no status.
func (o Outcome) Unknown() bool {
	return o.Seen.Kind == flow.Plain || o.Seen.How == flow.Converted
}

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

// decorators returns the handlers that stand between a handler and its server.
func (w *World) decorators(inner *flow.Entry) []*flow.Entry {
	if inner.Role != rpc.OtherType {
		return nil
	}
	var found []*flow.Entry
	for _, outer := range w.handlers[inner.Method.GoName] {
		if outer.Key != inner.Key && outer.Service.Interface == inner.Service.Interface && slices.ContainsFunc(outer.Wraps, func(key string) bool {
			return key == inner.Key || slices.Contains(w.implementationsOf(key, inner), inner.Key)
		}) {
			found = append(found, outer)
		}
	}
	if slices.ContainsFunc(w.registrations, func(r flow.Registration) bool {
		return slices.Contains(r.Handlers, inner.Key)
	}) {
		return nil
	}
	return found
}

// implementationsOf is implementations, but takes a handler to be behind its service's own interface,
// and behind any of the module's whose implementations are not all traced.
func (w *World) implementationsOf(method string, inner *flow.Entry) []string {
	keys, open := w.implementations(method)
	declared := strings.TrimSuffix(method, "."+inner.Method.GoName)
	converted := !w.linked || slices.ContainsFunc(w.conversions[declared], func(c flow.Conversion) bool { return slices.Contains(c.Methods, inner.Key) })
	own := inner.Service.Interface + "." + inner.Method.GoName
	if method == own && converted || slices.Contains(keys, own) || method != own && w.interfaces[declared] && declared != inner.Service.Client() && (open || len(keys) == 0) {
		return []string{inner.Key}
	}
	return keys
}

// decorated returns the exits of a decorator, with these errors in place of the handler that it wraps.
func (w *World) decorated(outer *flow.Entry, inner flow.Set) flow.Set {
	return w.resolve(around(outer, inner, func(flow.Origin) bool { return true }))
}

// around is decorated before interfaces are resolved, and for some origins only.
func around(outer *flow.Entry, inner flow.Set, keep func(flow.Origin) bool) flow.Set {
	var origins flow.Set
	for _, exit := range outer.Exits {
		origins = origins.Union(exit.Origins.Filter(keep).Bind(flow.Binding{Errors: func(o flow.Origin) (flow.Set, bool) {
			return inner, o.Kind == flow.Method && slices.Contains(outer.Wraps, o.Name)
		}}))
	}
	return origins
}

// carries reports whether an origin of a decorator holds the error of the handler that it wraps.
func carries(outer *flow.Entry, o flow.Origin) bool {
	inner := func(o flow.Origin) bool { return carries(outer, o) }
	return o.Kind == flow.Method && slices.Contains(outer.Wraps, o.Name) || o.From.Any(inner) ||
		slices.ContainsFunc(o.Args, func(arg flow.Arg) bool { return arg.Errors.Any(inner) })
}

// throughDecorators returns what becomes of a handler's failure in the decorators around it, if that is certain.
func (w *World) throughDecorators(decorators []*flow.Entry, left flow.Origin) (_ flow.Origin, by string, proven bool) {
	isLeft := func(o flow.Origin) bool { return o.Kind == left.Kind && o.Born().At == left.Born().At }
	closed := left.With(flow.Typical)
	for _, outer := range decorators {
		exits := around(outer, flow.Set{closed}, func(o flow.Origin) bool { return carries(outer, o) })
		fates := w.resolve(exits).Filter(func(o flow.Origin) bool { return isLeft(o) || o.From.Any(isLeft) })
		if fates.All(func(o flow.Origin) bool { return isLeft(o) && !o.Has(flow.Unsure) }) {
			continue
		}
		if len(decorators) > 1 || len(fates) != 1 {
			return left, "", false
		}
		return fates[0], outer.Key, true
	}
	return left, "", true
}

func (w *World) exitsOf(entry *flow.Entry, pkg *flow.Package, translators []settings.Translator) []Exit {
	p, decorators := w.passageOf(entry, pkg.GRPC, translators), w.decorators(entry)
	exits := make([]Exit, len(entry.Exits))
	for i, exit := range entry.Exits {
		exits[i] = Exit{Entry: entry, At: exit.At}
		for _, left := range w.resolve(exit.Origins) {
			if left = left.Settled(); left.Kind == flow.Nil || left.Unknowable() {
				continue
			}
			inner, by, proven := w.throughDecorators(decorators, left)
			outcome, followed := p.follow(inner)
			// The plain error of another handler is reported there.
			if !proven || !followed || left.Has(flow.Served) && left.Kind == flow.Plain {
				continue
			}
			if outcome.Left, outcome.At = left, placeOf(left, exit, entry, pkg); outcome.By == "" {
				outcome.By = by
			}
			exits[i].Outcomes = append(exits[i].Outcomes, outcome)
		}
	}
	return exits
}

// placeOf returns the return statement, unless it says nothing about the error or the fault is in how that was built.
func placeOf(left flow.Origin, exit flow.Exit, entry *flow.Entry, pkg *flow.Package) source.Span {
	birth := left.Born()
	lostHere := left.How == flow.Converted || (left.How == flow.Flattened || left.How == flow.Hidden) && len(Lost(left)) > 0
	switch {
	case lostHere && birth.Package == pkg.Path:
		return birth.At
	case !exit.Bare && !left.Has(flow.Deferred):
	case left.Via != nil && left.Via.At.File == entry.At.File:
		return source.Span{Start: left.Via.At, End: left.Via.At}
	case birth.Package == pkg.Path:
		return birth.At
	}
	return exit.At
}

// Lost returns the errors with a code of their own that an origin replaces.
func Lost(o flow.Origin) flow.Set {
	return o.From.Filter(func(from flow.Origin) bool {
		return !from.Has(flow.Unsure) && (from.Kind == flow.Status && !from.Bare() && from.Code != catalog.Unknown || from.Kind == flow.Downstream || from.Kind == flow.Stream)
	})
}
