package view

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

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
	converted := !w.linked || slices.ContainsFunc(w.conversions[inner.Service.Interface], func(c flow.Conversion) bool { return slices.Contains(c.Methods, inner.Key) })
	own := inner.Service.Interface + "." + inner.Method.GoName
	if (method == own || slices.Contains(keys, own)) && converted || method != own && w.interfaces[declared] && declared != inner.Service.Client() && (open || len(keys) == 0) {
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
	// A decorator that calls the handler with no interface between has its errors among its own.
	holdsLeft := func(o flow.Origin) bool { return isLeft(o) || o.From.Any(isLeft) }
	closed := left.With(flow.Typical)
	for _, outer := range decorators {
		exits := around(outer, flow.Set{closed}, func(o flow.Origin) bool { return carries(outer, o) || holdsLeft(o) })
		fates := w.resolve(exits).Filter(holdsLeft)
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

// isPassedOn reports whether a failure came out of another handler, where it is judged.
func (w *World) isPassedOn(entry *flow.Entry, o flow.Origin) bool {
	return o.Has(flow.Served) || o.Via != nil && o.Via.Inner != nil && slices.Contains(entry.Wraps, o.Via.Callee) &&
		slices.ContainsFunc(w.handlers[entry.Method.GoName], func(inner *flow.Entry) bool { return inner.Key == o.Via.Inner.Callee })
}
