package solve

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Entry is a function whose errors go to a client: a handler, an interceptor or the callback of a middleware.
type Entry struct {
	Func *ir.Func
	// Served is a handler's RPC. Of any other entry it has only the family.
	ir.Served
	// Servers are those that it is, or may be, on. With none, its errors are taken as they stand.
	Servers  []*Server
	Failures []*Failure
	// Refusals are what a handler's clients get without its returning it.
	Refusals []*Failure
}

// FullName returns a handler's RPC as it is named on the wire, or "".
func (e *Entry) FullName() string {
	if e.Service == "" {
		return ""
	}
	return "/" + e.Service + "/" + e.Method.Name
}

// IsIntercepted reports whether the entry is a handler on servers, and each of them has an interceptor.
func (e *Entry) IsIntercepted() bool {
	return len(e.Func.Serves) > 0 && len(e.Servers) > 0 && !slices.ContainsFunc(e.Servers, func(server *Server) bool { return len(server.links) == 0 && !server.InProcess })
}

// IsUnobserved reports whether the entry is a handler on servers whose chains are known, and no interceptor runs around it.
func (e *Entry) IsUnobserved() bool {
	return len(e.Func.Serves) > 0 && len(e.Servers) > 0 && !slices.ContainsFunc(e.Servers, func(server *Server) bool {
		return server.Gap != "" || slices.ContainsFunc(server.links, func(link chainLink) bool { return link.runsFor(e.Method.Streaming) })
	})
}

// Failure is one error that leaves an entry by one return.
type Failure struct {
	Exit  ir.Site
	Value *value.Value
	// Sent has what clients get for it from each of the entry's servers, or if there are none, as it stands.
	Sent [][]Sent
	// Usual is Sent for the ordinary errors of a library, which no test picks out.
	Usual [][]Sent
	// By is the interceptor that refuses.
	By string

	step *step
	call *Call
}

// Origins returns the places where the error can have been made.
func (f *Failure) Origins() []*Origin { return originsOf(f.step, f.call) }

// Entries runs every entry in the user's code.
func (s *Solver) Entries() (entries []*Entry) {
	s.adoptHandlers()
	s.recovering = slices.ContainsFunc(s.Servers(), s.Recovers)
	clear(s.memo.panics)
	return s.EntriesAmong(s.Own)
}

// EntriesAmong runs those among some functions. It must come after Entries.
func (s *Solver) EntriesAmong(funcs []*ir.Func) (entries []*Entry) {
	var inner []*Entry
	for _, fn := range funcs {
		for _, served := range fn.Serves {
			if fn.Test {
				continue
			}
			entry := &Entry{Func: fn, Served: s.named(served)}
			if entry.Servers = s.serversOf(entry, false); len(entry.Servers) == 0 && s.isCalledByHandler(entry) {
				inner = append(inner, entry)
			} else {
				entries = append(entries, entry)
			}
		}
	}
	for _, entry := range entries {
		s.runHandler(entry)
	}
	// A handler that only a decorator reaches is judged as part of it.
	for _, entry := range inner {
		if !s.WasCalled(entry.Func) {
			s.runHandler(entry)
			entries = append(entries, entry)
		}
	}
	for _, fn := range funcs {
		if fn.Role.Type != rpc.OtherType && !fn.Test {
			entries = append(entries, s.runInterceptor(fn))
		}
	}
	return entries
}

// WasCalled reports whether a function has been run for its errors.
func (s *Solver) WasCalled(fn *ir.Func) bool {
	return s.plans[fn] != nil && slices.ContainsFunc(s.plans[fn].frames, (*frame).seeksErrors)
}

// named finds the service of a handler that was recognised by its shape.
func (s *Solver) named(served ir.Served) ir.Served {
	for _, service := range s.Services {
		for _, method := range service.Methods {
			if served.Service == "" && service.Family == served.Family && method.GoName == served.Method.GoName && method.Request == served.Method.Request {
				return ir.Served{Service: service.Name, Interface: service.Interface, Family: service.Family, Method: method}
			}
		}
	}
	return served
}

func (s *Solver) isCalledByHandler(entry *Entry) bool {
	return slices.ContainsFunc(s.Callers(entry.Func), func(call ir.Site) bool {
		outer := s.Func(ir.Outermost(call.Func.Key))
		return outer != nil && outer != entry.Func && slices.ContainsFunc(outer.Serves, func(served ir.Served) bool {
			return served.Method.GoName == entry.Method.GoName
		})
	})
}

// serversOf returns the servers that a handler is registered on, or those that an unknown implementation is.
func (s *Solver) serversOf(entry *Entry, unknown bool) (servers []*Server) {
	for _, r := range s.servers().registrations {
		if r.service.Interface != entry.Interface {
			continue
		}
		handlers, closed, wrapper := map[string]bool{}, r.closed, ""
		for _, typeKey := range r.types {
			closed = s.handlersOf(typeKey, entry.Method.GoName, handlers) && closed
		}
		for key := range handlers {
			if fn := s.Func(key); !r.service.StandsIn(key) && (fn == nil || len(fn.Blocks) == 0) && !rpc.IsModelled(rpc.PackageOf(key)) {
				wrapper = max(wrapper, key)
			}
		}
		server := r.server
		if unknown && wrapper != "" {
			behind := *server
			behind.Gap, behind.GapAt, server = "it may be called by "+rpc.Short(wrapper)+", which is not read", server.At, &behind
		}
		if (handlers[entry.Func.Key] || unknown && (!closed || wrapper != "")) && !slices.Contains(servers, server) {
			servers = append(servers, server)
		}
	}
	return servers
}

func (s *Solver) routesOf(entry *Entry, streaming bool) (routes []route) {
	for _, server := range entry.Servers {
		routes = append(routes, s.routeOf(server, entry.FullName(), streaming))
	}
	if len(routes) == 0 {
		routes = []route{s.routeOf(&Server{Family: entry.Family}, "", streaming)}
	}
	return routes
}

func (s *Solver) runHandler(entry *Entry) {
	fn := entry.Func
	if len(entry.Servers) == 0 {
		entry.Servers = s.serversOf(entry, true)
	}
	if len(entry.Servers) == 0 && s.Unread != "" {
		entry.Servers = []*Server{{Family: entry.Family, Gap: "package " + s.Unread + " could not be analysed, and may install interceptors"}}
	}
	routes := s.routesOf(entry, entry.Method.Streaming)
	var streams []*value.Value
	for _, r := range routes {
		streams = append(streams, r.streams()...)
	}
	slices.SortFunc(streams, value.Compare)
	var thrown []*value.Value
	for _, stream := range slices.Compact(streams) {
		r, c := s.host(), indirect(ir.None, fn.Results, make([]*step, fn.Params)...)
		if last := fn.Params - 1; fn.Instrs[last].Side == rpc.ServerSide {
			c.args[last] = s.bare(stream)
		}
		if fn.Unmodelled != "" {
			entry.Failures = []*Failure{{Exit: ir.Site{Func: fn}, Value: s.Pool.Unknown, step: r.gap(&state{}, ir.None, "the result of "+fn.Name+", since "+fn.Unmodelled)}}
			break
		}
		q, _ := r.ask(&state{}, c, fn)
		for _, o := range s.solve(q, nil).outcomes {
			if o.panics && !slices.Contains(thrown, errorThrown(o)) {
				thrown = append(thrown, errorThrown(o))
			}
			entry.addFailures(s, o)
		}
		if entry.Method.Streaming && fn.Params == 3 && stream.Is(value.Object) { // the generated code receives the request
			s.addReceived(entry, stream, routes)
		}
	}
	for _, failure := range entry.Failures {
		if failure.call != nil {
			failure.call.walkDivisor = len(entry.Failures) / manyFailures
		}
		for _, r := range routes {
			failure.Sent = append(failure.Sent, r.send(failure.Value, len(r.links)))
			failure.Usual = append(failure.Usual, r.send(s.Pool.Typical(failure.Value), len(r.links)))
		}
	}
	for _, r := range routes {
		s.addRefusals(entry, r, thrown)
	}
}

// addFailures keeps the nil errors that were made from a status too, since they may have been meant as failures.
func (e *Entry) addFailures(s *Solver, o *outcome) {
	if o.panics || o.results == 0 {
		return
	}
	v := cmp.Or(o.values[o.results-1], s.Pool.Unknown)
	for _, exit := range o.exits {
		site, step := ir.Site{Func: o.frame.fn, Reg: exit.at}, exit.steps[o.results-1]
		if (!v.IsNil() || step.traced()) && !slices.ContainsFunc(e.Failures, func(have *Failure) bool { return have.Exit == site && have.step == step }) {
			e.Failures = append(e.Failures, &Failure{Exit: site, Value: v, step: step, call: &Call{Func: site.Func, Exit: site, frame: o.frame}})
		}
	}
}

func (s *Solver) addReceived(entry *Entry, stream *value.Value, routes []route) {
	if s.Method(stream.Type, "RecvMsg") == nil {
		return
	}
	for _, f := range s.host().callMethod(&state{}, indirect(ir.None, []ir.Sort{ir.Error}, s.bare(stream), nil), stream.Type, "RecvMsg") {
		if !f.panics && len(f.results) == 1 && f.results[0].val().Fails() && f.results[0].value.Find(func(v *value.Value) bool { return v.Sentinel == rpc.EOF }) == nil {
			for _, r := range routes {
				entry.Refusals = append(entry.Refusals, &Failure{
					Value: f.results[0].value, step: f.results[0], By: strings.TrimPrefix(stream.Type, "*"), Sent: [][]Sent{r.send(f.results[0].value, len(r.links))},
				})
			}
		}
	}
}

// addRefusals covers what the interceptors answer before the handler runs, after it has succeeded, and when it panics.
func (s *Solver) addRefusals(entry *Entry, r route, thrown []*value.Value) {
	for i, link := range r.links {
		for _, out := range r.pass(link, s.Pool.Nil, r.target, r.stream).outs {
			if out.panics || !out.value.IsNil() {
				entry.Refusals = append(entry.Refusals, &Failure{Value: out.value, step: out.step, By: link.name(), Sent: [][]Sent{r.send(out.value, i)}})
			}
		}
	}
	for _, err := range thrown {
		r.target.thrown = err
		entry.Refusals = append(entry.Refusals, &Failure{Sent: [][]Sent{r.send(nil, len(r.links))}})
	}
	for ret := range entry.Func.Ends(ir.Return) {
		if entry.Family == rpc.ConnectV1 && returnsNothing(ret) {
			// connect panics on a nil response, and the client takes that for Internal.
			entry.Refusals = append(entry.Refusals, &Failure{Exit: ret, Sent: [][]Sent{{{Form: Coded, Code: catalog.Internal, Doubt: true}}}})
		}
	}
}

func returnsNothing(ret ir.Site) bool {
	return len(ret.Instr().Args) == 2 && ret.Returned(0).Instr().Name == "nil" && ret.Returned(1).Instr().Name == "nil"
}
