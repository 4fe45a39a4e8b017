package solve

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file covers the calls that go over the wire: those of clients and of streams.

// overTheWire returns nil for a named function that does not.
func (r *run) overTheWire(st *state, c call, key string) []fork {
	name := rpc.LastName(key)
	if c.instr.Has(ir.ClientCall) {
		return r.remote(st, c, strings.TrimSuffix(key, "."+name), name, nil)
	}
	if fn := r.Func(key); !c.instr.Has(ir.OnReceiver) || fn != nil && len(fn.Blocks) > 0 {
		return nil
	}
	return r.streamCall(st, c, name)
}

func (r *run) isClient(c call, method string) bool {
	_, _, generated := r.Called(c.instr.Type, method)
	return generated || c.instr.Has(ir.ClientCall)
}

// remoteFrom is a call on a client that a source made. A generated constructor says which service it is for,
// and its connection which interceptors it has.
func (r *run) remoteFrom(st *state, c call, source ir.Site, once func(string) bool) []fork {
	client, interceptors := c.instr.Type, []*value.Value(nil)
	if maker := source.Instr(); maker.Op == ir.Call && len(maker.Args) > 0 && strings.HasPrefix(rpc.LastName(maker.Name), "New") {
		if made := rpc.PackageOf(maker.Name) + "." + strings.TrimPrefix(rpc.LastName(maker.Name), "New"); r.isService(made) {
			client, interceptors = made, r.clientInterceptors(source.Arg(0))
		}
	}
	key := []byte(client)
	for _, interceptor := range interceptors {
		key = interceptor.AppendID(key)
	}
	if !once(string(key)) {
		return nil
	}
	return r.remote(st, c, client, c.instr.Name, interceptors)
}

func (s *Solver) isService(client string) bool {
	return slices.ContainsFunc(s.Services, func(service rpc.Service) bool { return service.Client() == client })
}

func (r *run) remote(st *state, c call, client, method string, interceptors []*value.Value) []fork {
	failure := value.Value{Kind: value.Remote, Family: rpc.GRPC, Name: client + "." + method}
	if service, called, ok := r.Called(client, method); ok {
		if failure.Family, failure.Name = service.Family, service.FullName(called); called.Streaming {
			interceptors = nil
		}
	}
	name := failure.Name
	failure.Name = NextNote // so that an interceptor is run once for all RPCs
	errs := []*value.Value{r.Pool.Nil, r.Pool.Of(failure)}
	for _, interceptor := range slices.Backward(interceptors) {
		var passed []*value.Value
		for _, err := range errs {
			for _, out := range r.pass(chainLink{interceptor: interceptor, kind: rpc.ClientInterceptor}, err, target{}, r.Pool.Nil).outs {
				if !out.panics { // what an interceptor makes of a call depends on what the other side has sent
					out.value = r.Pool.Doubted(out.value, !out.value.Is(value.Remote))
				}
				if !out.panics && !slices.Contains(passed, out.value) {
					passed = append(passed, out.value)
				}
			}
		}
		errs = passed
	}
	var forks []fork
	for _, err := range errs {
		if err.IsNil() {
			forks = append(forks, r.ending(st, c, r.bare(err)))
		} else {
			forks = append(forks, r.ending(st, c, r.origin(st, c.at, Failed, r.calling(err, name), client+"."+method)))
		}
	}
	return forks
}

// calling names the RPC in an error that client interceptors have passed on.
func (s *Solver) calling(err *value.Value, method string) *value.Value {
	named := *err
	if named.Parts = value.Map(err.Parts, func(part *value.Value) *value.Value { return s.calling(part, method) }); err.Is(value.Remote) && err.Name == NextNote {
		named.Name = method
	}
	return s.Pool.Of(named)
}

// clientInterceptors returns those of the user's own that a connection has for sure. A library's only observe or retry.
func (s *Solver) clientInterceptors(conn ir.Site) []*value.Value {
	if known, ok := s.memo.clients[conn]; ok {
		return known
	}
	s.memo.clients[conn] = nil
	sources := s.Sources(conn)
	for len(sources) == 1 && sources[0].Instr().Op == ir.Box {
		sources = s.Sources(sources[0].Arg(0))
	}
	sources = slices.DeleteFunc(slices.Clone(sources), func(source ir.Site) bool { return source.Instr().Op == ir.Const })
	if len(sources) != 1 || !s.hasClientInterceptors() {
		return nil
	}
	dial, _ := sources[0].Producer()
	if rpc.FuncOf(dial.Instr().Name).Role != rpc.Dials {
		return nil
	}
	var found []*value.Value
	if seen := s.observed(dial, focus{at: dial.Reg, operands: 1 << (len(dial.Instr().Args) - 1)}, true, nil); len(seen) > 0 && seen[len(seen)-1].values[0] != nil {
		for _, link := range s.chainOf(seen[len(seen)-1].values[0], dial).links {
			if link.kind == rpc.ClientInterceptor && link.interceptor.Is(value.Func) && s.IsOwn(rpc.PackageOf(link.interceptor.Name)) {
				found = append(found, link.interceptor)
			}
		}
	}
	s.memo.clients[conn] = found
	return found
}

func (s *Solver) hasClientInterceptors() bool {
	return slices.ContainsFunc(rpc.Installers(rpc.ClientInterceptor), func(key string) bool { return len(s.Calls(key)) > 0 })
}

// streamCall returns nil for a method that is no stream's. A stream that an interceptor has wrapped sends and
// receives through the wrapper.
func (r *run) streamCall(st *state, c call, name string) []fork {
	side, family := rpc.NoSide, rpc.GRPC
	if len(c.instr.Args) > 0 {
		side, family = r.fn.Instrs[c.instr.Args[0]].Side, r.fn.Instrs[c.instr.Args[0]].Family
	}
	stream := c.args[0].val()
	if stream.Is(value.Stream) {
		side, family = rpc.ServerSide, stream.Family
	}
	if side == rpc.NoSide || !rpc.IsStreamCall(name) {
		return nil
	}
	if raw := rpc.RawStreamCall(name); stream != nil && raw != "" && r.Method(stream.Type, raw) != nil {
		var forks []fork
		untyped := c.with(c.args[0], nil)
		untyped.results = []ir.Sort{ir.Error}
		for _, f := range r.callMethod(st, untyped, stream.Type, raw) {
			if !f.panics {
				forks = append(forks, r.ending(f.st, c, f.results[0]))
			}
		}
		return forks
	}
	return r.transport(st, c, name, side, family)
}

func (r *run) transport(st *state, c call, name string, side rpc.Side, family rpc.Family) []fork {
	failure, key := value.Value{Kind: value.Transport, Family: family}, c.instr.Callee()
	if side == rpc.ClientSide {
		failure.Kind, failure.Name = value.Remote, key
	}
	forks := []fork{r.ending(st, c, r.bare(r.Pool.Nil)), r.ending(st, c, r.origin(st, c.at, Failed, r.Pool.Of(failure), key))}
	if rpc.EndsWithEOF(name, side) {
		forks = append(forks, r.ending(st, c, r.origin(st, c.at, Failed, r.Pool.Sentinel(rpc.EOF), key)))
	}
	return forks
}
