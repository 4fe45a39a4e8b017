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
	var inner []*Entry
	s.recovering = slices.ContainsFunc(s.Servers(), s.Recovers)
	clear(s.memo.panics)
	for _, fn := range s.Own {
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
	for _, fn := range s.Own {
		if fn.Role.Type != rpc.OtherType && !fn.Test {
			entries = append(entries, s.runInterceptor(fn))
		}
	}
	return entries
}

// WasCalled reports whether a function has been run for its errors.
func (s *Solver) WasCalled(fn *ir.Func) bool {
	return s.plans[fn] != nil && slices.ContainsFunc(s.plans[fn].frames, func(f *frame) bool { return !f.wiring && !f.focus.set() })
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
		outer, _, _ := strings.Cut(call.Func.Key, "$")
		return s.Func(outer) != nil && s.Func(outer) != entry.Func && slices.ContainsFunc(s.Func(outer).Serves, func(served ir.Served) bool {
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

// handlersOf adds the keys of the functions that a type's method can be. It reports whether those are all.
func (s *Solver) handlersOf(typeKey, name string, handlers map[string]bool) (closed bool) {
	method := s.Method(typeKey, name)
	if method == nil || method.Func != "" {
		if method != nil {
			handlers[method.Func] = true
		}
		return method != nil
	}
	field := method.Through[len(method.Through)-1]
	if s.memo.promoted[field] {
		return true
	}
	s.memo.promoted[field] = true
	defer delete(s.memo.promoted, field)
	closed = true
	for _, source := range s.FieldSources(field) {
		if source.Instr().Op != ir.Const {
			closed = source.Instr().Op == ir.Box && s.handlersOf(source.Instr().Name, name, handlers) && closed
		}
	}
	return closed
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
	panics := false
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
			panics = panics || o.panics
			entry.addFailures(s, o)
		}
		if entry.Method.Streaming && fn.Params == 3 && stream.Is(value.Object) { // the generated code receives the request
			s.addReceived(entry, stream, routes)
		}
	}
	for _, failure := range entry.Failures {
		if failure.call != nil {
			failure.call.thrift = len(entry.Failures) / manyFailures
		}
		for _, r := range routes {
			failure.Sent = append(failure.Sent, r.send(failure.Value, len(r.links)))
			failure.Usual = append(failure.Usual, r.send(s.Pool.Typical(failure.Value), len(r.links)))
		}
	}
	for _, r := range routes {
		s.addRefusals(entry, r, panics)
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
func (s *Solver) addRefusals(entry *Entry, r route, panics bool) {
	for i, link := range r.links {
		for _, out := range r.pass(link, s.Pool.Nil, r.target, r.stream).outs {
			if out.panics || !out.value.IsNil() {
				entry.Refusals = append(entry.Refusals, &Failure{Value: out.value, step: out.step, By: link.name(), Sent: [][]Sent{r.send(out.value, i)}})
			}
		}
	}
	if panics {
		entry.Refusals = append(entry.Refusals, &Failure{Sent: [][]Sent{r.send(nil, len(r.links))}})
	}
	for _, block := range entry.Func.Blocks {
		ret := ir.Site{Func: entry.Func, Reg: block.End - 1}
		if entry.Family == rpc.ConnectV1 && ret.Instr().Op == ir.Return && len(ret.Instr().Args) == 2 && ret.Returned(0).Instr().Name == "nil" && ret.Returned(1).Instr().Name == "nil" {
			// connect panics on a nil response, and the client takes that for Internal.
			entry.Refusals = append(entry.Refusals, &Failure{Exit: ret, Sent: [][]Sent{{{Form: Coded, Code: catalog.Internal, Doubt: true}}}})
		}
	}
}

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
				return link.interceptor.Name == fn.Key || strings.HasPrefix(fn.Key, link.name()+".Wrap") || fn.Role.Next < 0 && strings.HasPrefix(fn.Key, link.interceptor.Name+"$")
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

// mentions returns the index of the link that holds a function, as a middleware holds its callback, or -1.
func (s *Solver) mentions(links []chainLink, fn *ir.Func) int {
	return slices.IndexFunc(links, func(link chainLink) bool {
		return link.interceptor.Find(func(v *value.Value) bool { return v.Is(value.Func) && v.Name == fn.Key }) != nil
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
	next := s.Pool.Of(value.Value{Kind: value.Next, Open: err == nil, Parts: []*value.Value{cmp.Or(err, s.Pool.Nil), s.Pool.Of(value.Value{Kind: value.Ref, Site: handedSite})}})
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

// Returns runs a function with nothing known of its arguments, and returns the errors and codes that it can return.
func (s *Solver) Returns(fn *ir.Func) (failures []*Failure) {
	if fn.Unmodelled != "" {
		return nil
	}
	for _, o := range s.solve(question{fn: fn}, nil).outcomes {
		for _, exit := range o.exits {
			for i := 0; i < o.results && !o.panics; i++ {
				if site := (ir.Site{Func: fn, Reg: exit.at}); exit.steps[i].traced() {
					failures = append(failures, &Failure{Exit: site, Value: o.values[i], step: exit.steps[i], call: &Call{Func: fn, Exit: site, frame: o.frame}})
				}
			}
		}
	}
	return failures
}

// ValuesAt returns what a register can hold when control reaches an instruction of the same function, with nothing
// known of the function's arguments. A Value is nil where nothing is known.
func (s *Solver) ValuesAt(at ir.Site, reg ir.Reg) (values []*Failure) {
	for _, o := range s.solve(question{fn: at.Func, focus: focus{at: at.Reg, extra: reg + 1}}, nil).outcomes {
		for _, exit := range o.exits {
			values = append(values, &Failure{Exit: at, Value: o.values[0], step: exit.steps[0], call: &Call{Func: at.Func, Exit: at, frame: o.frame}})
		}
	}
	return values
}

// Apply returns what a function can return for some arguments, of which nil ones are not known. Each list has one value a result.
func (s *Solver) Apply(fn *ir.Func, args ...*value.Value) (results [][]*value.Value) {
	for _, o := range s.solve(question{fn: fn, args: args}, nil).outcomes {
		if !o.panics {
			results = append(results, o.values[:o.results])
		}
	}
	return results
}

// Stores returns the errors and statuses that a function builds and then stores or sends, with nothing known of its arguments.
func (s *Solver) Stores(fn *ir.Func) (failures []*Failure) {
	for site := range fn.Sites {
		if op := site.Instr().Op; op == ir.Store && site.Arg(0).Root().Instr().Op != ir.Alloc && site.Arg(1).Plain().Instr().Calls() && site.Arg(1).Instr().Sort.Decisive() {
			failures = append(failures, s.ValuesAt(site, site.Instr().Args[1])...)
		}
	}
	return failures
}
