package solve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file runs interceptors. Each is called with a stand-in for the handler that returns one given error.

// passKey is one call of an interceptor. The error is nil for a handler that panics.
type passKey struct {
	link        chainLink
	err, stream *value.Value
	target
}

// target is what an interceptor is told of the handler: its RPC, and the type that is registered. Either may be "".
type target struct{ method, service string }

// passage is what an interceptor can do on one call.
type passage struct {
	outs []passed
	// streams are those that it gives the handler.
	streams []*value.Value
}

// passed is one way in which an interceptor returns.
type passed struct {
	value *value.Value
	step  *step
	// called is false if it refused without calling the handler.
	called, panics bool
}

// NextNote is the Note of the origin of an error that an interceptor gets from its handler.
const NextNote = "the handler"

func (r *run) callNext(st *state, c call, next *value.Value) []fork {
	handed := r.bare(r.Pool.True)
	if len(c.args) == 2 && len(c.results) == 1 && c.args[1] != nil {
		handed = r.bare(r.freeze(st, c.at, c.args[1]).value)
	}
	st = st.clone()
	st.put(handedSite, handed)
	switch err := next.Parts[0]; {
	case next.Open:
		return []fork{{st: st, results: []*step{nil}, panics: true}}
	case err.IsNil():
		return []fork{r.ending(st, c, r.bare(err))}
	default:
		return []fork{r.ending(st, c, r.origin(st, c.at, Failed, err, NextNote))}
	}
}

// pass runs an interceptor for any method first, and for this one only if that makes a difference.
func (s *Solver) pass(link chainLink, err *value.Value, to target, stream *value.Value) *passage {
	link.optional = false
	key := passKey{link: link, err: err, stream: stream}
	if err.Fails() && s.leavesAlone(key) {
		return &passage{outs: []passed{{value: err, called: true}}}
	}
	general := s.passed(key)
	depends := slices.ContainsFunc(general.outs, func(out passed) bool {
		return out.value != nil && (out.called || err.IsNil()) && (out.value.Doubt && (err == nil || !err.Doubt) || out.value.Is(value.Unknown) && !err.Is(value.Unknown))
	})
	if !depends && len(general.streams) <= 1 {
		return general
	}
	key.target, s.byMethod = to, true
	return s.passed(key)
}

func (s *Solver) passed(key passKey) *passage {
	if s.memo.passes[key] == nil {
		s.memo.passes[key] = s.intercept(key)
	}
	return s.memo.passes[key]
}

// leavesAlone reports whether an interceptor returns whatever error its handler does, as most do. It is asked once,
// with an error that takes every branch.
func (s *Solver) leavesAlone(key passKey) bool {
	key.err = s.Pool.Nil
	panicsAnyway := slices.ContainsFunc(s.passed(key).outs, func(out passed) bool { return out.panics })
	key.err = s.anyError
	outs := slices.DeleteFunc(slices.Clone(s.passed(key).outs), func(out passed) bool { return !out.called || out.panics && panicsAnyway })
	return len(outs) > 0 && !slices.ContainsFunc(outs, func(out passed) bool { return out.value != key.err })
}

// callInfo returns the struct that tells an interceptor about the call, with the method's name in a field.
func (s *Solver) callInfo(field string, key passKey) *value.Value {
	told, method := s.Pool.Of(value.Value{Kind: value.Object, Open: true}), s.anyMethod
	if key.method != "" {
		method = s.Pool.Const(strconv.Quote(key.method))
	}
	if key.service != "" && strings.Contains(field, ".UnaryServerInfo.") {
		told = s.Pool.WithField(told, s.Pool.Const(rpc.GRPCPath+".UnaryServerInfo.Server"), s.Pool.Typed(told, key.service))
	}
	return s.Pool.Sure(s.Pool.WithField(told, s.Pool.Const(field), method)) // only the field is in doubt
}

func (s *Solver) intercept(key passKey) *passage {
	next := value.Value{Kind: value.Next, Open: key.err == nil, Parts: []*value.Value{s.Pool.Nil, s.Pool.Of(value.Value{Kind: value.Ref, Site: handedSite})}}
	if key.err != nil {
		next.Parts[0] = key.err
	}
	r, st, result := s.host(), &state{heap: []object{{handedSite, s.bare(s.Pool.Nil)}}}, &passage{}
	for _, f := range r.callInterceptor(st, key, s.bare(s.Pool.Of(next))) {
		handed := f.st.content(handedSite).val()
		out := passed{called: !handed.IsNil(), panics: f.panics}
		if !f.panics {
			if out.step = r.gap(st, ir.None, "the result of an interceptor"); len(f.results) > 0 && f.results[len(f.results)-1] != nil {
				out.step = f.results[len(f.results)-1]
			}
			out.value = out.step.value
		}
		if !slices.Contains(result.outs, out) {
			result.outs = append(result.outs, out)
		}
		if handed = s.Pool.Sure(s.values([]*step{s.bare(handed)})[0]); !handed.Is(value.Object) {
			handed = key.stream
		}
		if out.called && !slices.Contains(result.streams, handed) {
			result.streams = append(result.streams, handed)
		}
	}
	return result
}

func (r *run) callInterceptor(st *state, key passKey, next *step) []fork {
	interceptor, unary := r.bare(key.link.interceptor), []ir.Sort{ir.Any, ir.Error}
	info := func(field string) *step { return r.bare(r.callInfo(rpc.GRPCPath+field, key)) }
	switch {
	case key.link.role == rpc.InstallsTap:
		return r.tapped(st, indirect(ir.None, unary, nil, info("/tap.Info.FullMethodName")), interceptor, next)
	case key.link.role == rpc.Recovers && key.err == nil:
		st.put(handedSite, r.bare(r.Pool.True))
		return r.callValue(st, indirect(ir.None, unary[1:], nil, nil, nil, nil), interceptor)
	case key.link.role == rpc.Recovers:
		return r.callValue(st, indirect(ir.None, unary[1:]), next)
	case key.link.kind == rpc.UnaryInterceptor:
		return r.callValue(st, indirect(ir.None, unary, nil, nil, info(".UnaryServerInfo.FullMethod"), next), interceptor)
	case key.link.kind == rpc.StreamInterceptor:
		var service *step
		if key.service != "" {
			service = r.bare(r.Pool.Of(value.Value{Kind: value.Object, Type: key.service, Open: true}))
		}
		return r.callValue(st, indirect(ir.None, unary[1:], service, r.bare(key.stream), info(".StreamServerInfo.FullMethod"), next), interceptor)
	case key.link.kind == rpc.ClientInterceptor:
		return r.callValue(st, indirect(ir.None, unary[1:], nil, nil, nil, nil, nil, next, nil), interceptor)
	}
	return r.wrapHandler(st, key, next)
}

// tapped goes on to the handler if a tap handle lets the call in. grpc sends a refusal with no status as PermissionDenied.
func (r *run) tapped(st *state, c call, tap, next *step) (forks []fork) {
	for _, f := range r.callValue(st, c, tap) {
		if !f.panics && len(f.results) == 2 && f.results[1].val().IsNil() {
			forks = append(forks, r.callValue(f.st, c.with(), next)...)
			continue
		}
		if !f.panics && len(f.results) == 2 && f.results[1] != nil {
			if status := r.statusOf(f.results[1].value, rpc.GRPC, false); len(status.hits) == 0 {
				denied := r.Pool.Doubted(r.built(r.Pool.Int(int(catalog.PermissionDenied)), rpc.GRPC), f.results[1].value.Doubt)
				f.results = []*step{nil, r.derive(ir.None, denied, same, f.results[1])}
			}
		}
		forks = append(forks, f)
	}
	return forks
}

// wrapHandler runs one of connect's interceptors, which is given the handler and returns another.
func (r *run) wrapHandler(st *state, key passKey, next *step) (forks []fork) {
	interceptor, streaming := key.link.interceptor, !key.stream.IsNil()
	wrap := indirect(ir.None, []ir.Sort{ir.Function}, next)
	var wrapped []fork
	switch {
	case interceptor.Type == rpc.UnaryInterceptorFunc && streaming:
		return r.callValue(st, indirect(ir.None, []ir.Sort{ir.Error}), next)
	case interceptor.Is(value.Func) || interceptor.Is(value.Shared) && interceptor.Site.Instr().Sort == ir.Function:
		wrapped = r.callValue(st, wrap, r.bare(interceptor))
	default:
		wrapped = r.invoke(st, wrap.with(r.bare(interceptor), next), rpc.WrapMethod(streaming))
	}
	for _, f := range wrapped {
		switch {
		case f.panics:
		case len(f.results) == 0 || !f.results[0].val().Is(value.Func):
			forks = append(forks, r.callValue(f.st, indirect(ir.None, []ir.Sort{ir.Error}), append(f.results, nil)[0])...)
		default:
			forks = append(forks, r.callWrapped(f.st, f.results[0], key)...)
		}
	}
	return forks
}

// callWrapped calls the handler that an interceptor has returned. connect's request, or its stream, stands for its Spec.
func (r *run) callWrapped(st *state, handler *step, key passKey) []fork {
	c := indirect(ir.None, []ir.Sort{ir.Error})
	if fn := r.Body(handler.value.Name); fn != nil {
		c = indirect(ir.None, fn.Results, make([]*step, max(0, fn.Params-len(handler.value.Parts)))...)
		for i := range c.args {
			if family, ok := rpc.TellsSpec(fn.Instrs[fn.Params-len(c.args)+i].Type); ok {
				c.args[i] = r.bare(r.callInfo(rpc.ProcedureField(family), key))
			}
		}
	}
	return r.callValue(st, c, handler)
}

// runsFor reports whether a link runs around a unary or a streaming handler.
func (l chainLink) runsFor(streaming bool) bool {
	return l.kind != rpc.ClientInterceptor && (l.kind != rpc.UnaryMiddleware || !streaming) && l.kind != map[bool]rpc.Type{true: rpc.UnaryInterceptor, false: rpc.StreamInterceptor}[streaming]
}

// name returns the key of the interceptor's function, or of the function that makes it, or of its type.
func (l chainLink) name() string {
	name, _, _ := strings.Cut(l.interceptor.Name, "$")
	switch {
	case l.interceptor.Is(value.Shared):
		return l.interceptor.Site.Func.Key
	case l.interceptor.Is(value.Object):
		return strings.TrimPrefix(l.interceptor.Type, "*")
	}
	return name
}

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
	r := route{Solver: s, server: server, target: target{method, s.implementation(server, method)}, stream: s.Pool.Nil}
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
	key := sendKey{err: err, stream: r.stream, family: r.server.Family, links: from}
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
	err, stream *value.Value
	family      rpc.Family
	first       *chainLink
	links       int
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
					add(Sent{Error: out.value, By: before.By, made: before.made})
				default:
					add(Sent{Error: out.value, By: link.name(), made: out.step})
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
			s.By, s.made = last.By, last.made
			sent = append(sent, s)
		}
	}
	return sent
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
