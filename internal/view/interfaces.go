package view

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// result is one result of an interface method.
type result struct {
	method string
	index  int
}

// resolver remembers what interface methods return. Where they call each other in a cycle, the answer depends on
// where the cycle was entered, so such answers are kept apart: no finding may depend on which package was judged first.
type resolver struct {
	exact, outermost, partial map[result]flow.Set
	open                      []result
	cyclic                    bool
}

// resolve replaces the interface calls among some origins with what their implementations return.
func (w *World) resolve(origins flow.Set) flow.Set {
	if !mentions(origins, flow.Method) {
		return origins
	}
	return origins.Bind(flow.Binding{Errors: func(o flow.Origin) (flow.Set, bool) {
		if o.Kind != flow.Method {
			return nil, false
		}
		if found := w.returnsOf(result{o.Name, o.Index}); found != nil {
			return found.Bind(flow.BindArgs(o.Args)), true
		}
		if settled := o.Settled(); settled.Kind != flow.Method {
			settled.Tests = nil
			return flow.Set{settled}, true
		}
		return nil, false
	}})
}

func mentions(origins flow.Set, kind flow.Kind) bool {
	for i := range origins {
		if origins[i].Kind == kind || mentions(origins[i].From, kind) {
			return true
		}
	}
	return false
}

// returnsOf returns nil if the method stays open.
func (w *World) returnsOf(r result) flow.Set {
	if known, ok := w.exact[r]; ok || !w.linked {
		return known
	}
	if at := slices.Index(w.open, r); at >= 0 {
		// A wrapper that calls its own interface adds nothing to the others, wherever the call came from.
		w.cyclic = w.cyclic || at < len(w.open)-1
		return flow.Set{}
	}
	cache := w.partial
	if len(w.open) == 0 {
		cache, w.partial = w.outermost, map[result]flow.Set{}
	}
	if known, ok := cache[r]; ok {
		w.cyclic = true
		return known
	}
	outer := w.cyclic
	w.open, w.cyclic = append(w.open, r), false
	found := w.implemented(r)
	if w.open = w.open[:len(w.open)-1]; !w.cyclic {
		cache = w.exact
	}
	cache[r], w.cyclic = found, w.cyclic || outer
	return found
}

func (w *World) implemented(r result) flow.Set {
	methods, open := w.implementations(r.method)
	var found flow.Set
	careful := false // an implementation gives a status and no plain error
	for _, key := range methods {
		results, ok := w.methods[key]
		switch {
		case ok && r.index < len(results):
			returned := w.resolve(results[r.index])
			careful = careful || returned.Any(flow.OfKind(flow.Status)) && !returned.Any(flow.OfKind(flow.Plain))
			found = found.Union(returned.Map(func(o flow.Origin) flow.Origin {
				if o.Kind == flow.Param || o.Kind == flow.Nil {
					return o
				}
				o.Interfaces++
				return o.Through(source.Pos{}, key)
			}))
		case w.returnsOf(result{key, r.index}) != nil: // promoted from an embedded interface
			found = found.Union(w.returnsOf(result{key, r.index}))
		default:
			found = found.Union(flow.Unknown(rpc.Short(key)))
		}
	}
	if len(found) == 0 {
		return nil
	}
	if careful { // then the interface is meant to give statuses, and a plain error depends on which one is deployed
		found = found.Map(func(o flow.Origin) flow.Origin {
			if o.Kind == flow.Plain && (o.How != flow.Flattened || !Lost(o).Any(flow.OfKind(flow.Status))) {
				return o.With(flow.Unsure)
			}
			return o
		})
	}
	if open {
		return found.Union(flow.Unknown("an implementation of " + rpc.Short(r.method) + " that is not traced"))
	}
	return found
}

// implementations returns the methods that a call of an interface's method can reach, and whether there may be more.
func (w *World) implementations(method string) (keys []string, open bool) {
	name := "." + rpc.LastName(method)
	declared := strings.TrimSuffix(method, name)
	if !w.interfaces[declared] {
		return nil, true
	}
	for todo, next := []string{declared}, 0; next < len(todo); next++ {
		for _, conversion := range w.conversions[todo[next]] {
			at := slices.IndexFunc(conversion.Methods, func(key string) bool { return strings.HasSuffix(key, name) })
			switch {
			case at >= 0 && !slices.Contains(keys, conversion.Methods[at]):
				keys = append(keys, conversion.Methods[at])
			case conversion.Concrete || slices.Contains(todo, conversion.From):
			case w.interfaces[conversion.From]:
				todo = append(todo, conversion.From)
			default:
				open = true
			}
		}
	}
	return keys, open
}
