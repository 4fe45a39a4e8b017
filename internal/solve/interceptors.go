package solve

import (
	"cmp"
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

// target is what an interceptor is told of the handler.
type target struct {
	// method is its RPC, and service the type that is registered. Either may be "".
	method, service string
	// thrown is the error that it panics with, if it does.
	thrown *value.Value
}

// behaviour is what an interceptor can do on one call.
type behaviour struct {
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

// standIn returns a handler that returns an error. With none, it panics, with the error thrown if there is one.
func (s *Solver) standIn(err, thrown *value.Value) *value.Value {
	handed := s.Pool.Of(value.Value{Kind: value.Ref, Site: handedSite})
	return s.Pool.Of(value.Value{Kind: value.Next, Open: err == nil, Parts: []*value.Value{cmp.Or(err, thrown, s.Pool.Nil), handed}})
}

func (r *run) callNext(st *state, c call, next *value.Value) []fork {
	handed := r.bare(r.Pool.True)
	if len(c.args) == 2 && len(c.results) == 1 && c.args[1] != nil {
		handed = r.bare(r.freeze(st, c.at, c.args[1]).value)
	}
	st = st.clone()
	st.put(handedSite, handed)
	for _, arg := range c.args {
		if stream := arg.val(); stream.Is(value.Ref) && stream.Site.Valid() && r.hasErrorField(stream.Site) {
			st.share(stream) // the handler's calls may leave an error in it
		}
	}
	switch err := next.Parts[0]; {
	case next.Open:
		return []fork{{st: st, results: []*step{r.bare(err)}, panics: true}}
	case err.IsNil():
		return []fork{r.ending(st, c, r.bare(err))}
	default:
		return []fork{r.ending(st, c, r.origin(st, c.at, Failed, err, NextNote))}
	}
}

// pass runs an interceptor for any method first, and for this one only if that makes a difference.
func (s *Solver) pass(link chainLink, err *value.Value, to target, stream *value.Value) *behaviour {
	link.optional = false
	key := passKey{link: link, err: err, stream: stream, target: target{thrown: to.thrown}}
	if err.Fails() && s.leavesAlone(key) {
		return &behaviour{outs: []passed{{value: err, called: true}}}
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

func (s *Solver) passed(key passKey) *behaviour {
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

func (s *Solver) intercept(key passKey) *behaviour {
	r, st, result := s.host(), &state{heap: []object{{handedSite, s.bare(s.Pool.Nil)}}}, &behaviour{}
	for _, f := range r.callInterceptor(st, key, s.bare(s.standIn(key.err, key.thrown))) {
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
		return r.callValue(st, indirect(ir.None, unary[1:], nil, nil, nil, r.bare(key.thrown)), interceptor)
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
	switch l.kind {
	case rpc.ClientInterceptor:
		return false
	case rpc.UnaryInterceptor, rpc.UnaryMiddleware:
		return !streaming
	case rpc.StreamInterceptor:
		return streaming
	default:
		return true
	}
}

// name returns the key of the interceptor's function, or of the function that makes it, or of its type.
func (l chainLink) name() string {
	switch {
	case l.interceptor.Is(value.Shared):
		return l.interceptor.Site.Func.Key
	case l.interceptor.Is(value.Object):
		return strings.TrimPrefix(l.interceptor.Type, "*")
	}
	return ir.Outermost(l.interceptor.Name)
}

// isMethod reports whether a function is, or is made by, a Wrap method of one of connect's interceptors.
func (l chainLink) isMethod(fn *ir.Func) bool {
	outer := ir.Outermost(fn.Key)
	return outer == l.name()+"."+rpc.WrapMethod(false) || outer == l.name()+"."+rpc.WrapMethod(true)
}

// hasErrorField reports whether the methods of a struct that an instruction makes can store an error in it.
func (s *Solver) hasErrorField(made ir.Site) bool {
	wrapper := s.Type("*" + made.Instr().Type)
	return wrapper != nil && slices.ContainsFunc(wrapper.Methods, func(method ir.Method) bool {
		fn := s.Func(method.Func)
		return fn != nil && slices.ContainsFunc(fn.Instrs, func(field ir.Instr) bool {
			return field.Op == ir.FieldAddr && field.Sort == ir.Carrier && field.Args[0] == 0
		})
	})
}
