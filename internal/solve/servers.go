package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the servers that handlers are registered on. A server is a value like any other: the code that
// builds it is run, and the value that reaches the registration holds the options that it was made with.

// Server is the chain of interceptors of one server, as far as it is known.
type Server struct {
	// At is the call that makes it, or else the registration.
	At     ir.Site
	Family rpc.Family
	// Gap says why there may be more interceptors, and GapAt where.
	Gap   string
	GapAt ir.Site
	// InProcess marks grpc-gateway's direct route.
	InProcess bool
	links     []chainLink
	// unary and streaming are the links that run for each kind of call. They are picked when first needed.
	unary, streaming []chainLink
}

// chainLink is one interceptor. Those of a server are in order, the outermost first.
type chainLink struct {
	interceptor *value.Value
	kind        rpc.Type
	role        rpc.Role
	// optional marks one that only some paths install.
	optional bool
}

// registration puts the implementations of a service on a server.
type registration struct {
	service rpc.Service
	server  *Server
	// types are the implementations. There may be others unless closed.
	types  []string
	closed bool
}

type servers struct {
	registrations []registration
	all           []*Server
	byValue       map[*value.Value]*Server
}

func (s *Solver) servers() *servers {
	if s.memo.servers != nil {
		return s.memo.servers
	}
	s.memo.servers = &servers{byValue: map[*value.Value]*Server{}}
	byDescriptor := slices.Concat(s.Invokes("RegisterService"), s.Calls(rpc.GRPCPath+".Server.RegisterService"))
	for _, service := range s.Services {
		for _, call := range s.callsAndValueCalls(service.Registrar()) {
			first := 0
			if call.Instr().Op == ir.CallValue {
				first = 1
			}
			if service.Family == rpc.ConnectV1 {
				s.register(service, call, first+1, first)
			} else {
				s.register(service, call, first, first+1)
			}
		}
		for _, call := range byDescriptor {
			if len(call.Instr().Args) == 3 && s.mayDescribe(call.Arg(1), service) {
				s.register(service, call, 0, 2)
			}
		}
		for _, call := range s.Calls(service.GatewayRegistrar()) {
			if !call.Func.Test {
				s.addRegistration(service, &Server{At: call, Family: rpc.GRPC, InProcess: true}, call.Arg(2))
			}
		}
	}
	return s.memo.servers
}

// callsAndValueCalls returns the calls of a generated function, also those of a helper that is handed it:
//
//	add(server, shopv1.RegisterShopServer, shop)
func (s *Solver) callsAndValueCalls(key string) []ir.Site {
	calls := slices.Clip(s.Calls(key))
	if len(s.Closures(key)) == 0 {
		return calls
	}
	isOurs := func(source ir.Site) bool { return source.Instr().Op == ir.Closure && source.Instr().Name == key }
	for _, fn := range s.Own {
		for call := range fn.Sites {
			if call.Instr().Op == ir.CallValue && len(call.Instr().Args) == 3 && slices.ContainsFunc(s.Sources(call.Arg(0)), isOurs) {
				calls = append(calls, call)
			}
		}
	}
	return calls
}

// mayDescribe reports whether a descriptor can be a service's. The key of a map can be any that is used as one.
func (s *Solver) mayDescribe(descriptor ir.Site, service rpc.Service) bool {
	describes := func(source ir.Site) bool { return service.Describes(source.Instr().Name) }
	if made, index := descriptor.Producer(); made.Instr().Op == ir.Next && index == 1 {
		updates, _ := s.Writes(made.Arg(1), "")
		return slices.ContainsFunc(updates, func(update ir.Site) bool {
			return update.Instr().Op == ir.Update && slices.ContainsFunc(s.Sources(update.Arg(1)), describes)
		})
	}
	return slices.ContainsFunc(s.Sources(descriptor), describes)
}

// Servers returns those that a handler is registered on.
func (s *Solver) Servers() []*Server { return s.servers().all }

// register takes the operands of a call that hold the server, or connect's options, and the implementation.
func (s *Solver) register(service rpc.Service, call ir.Site, server, implementation int) {
	if call.Func.Test || !slices.ContainsFunc(s.Sources(call.Arg(server).Plain()), s.isInView) {
		return
	}
	seen := s.observed(call, focus{at: call.Reg, operands: 1 << server}, true, nil)
	var implementations []ir.Site
	made := map[ir.Site][]*Server{}
	for _, observed := range seen {
		// Where the server is a parameter, the implementation may be one too, and the two belong together.
		impl := call.Arg(implementation)
		for _, caller := range observed.via {
			if impl = throughMoves(impl); impl.Instr().Op == ir.Param {
				if arg, ok := flow.Argument(caller, impl.Func, int(impl.Reg)); ok && slices.Contains(s.Callers(impl.Func), caller) {
					impl = arg
				}
			}
		}
		if !slices.Contains(implementations, impl) {
			implementations = append(implementations, impl)
		}
		made[impl] = append(made[impl], s.serversIn(observed.values[0], call, service.Family)...)
	}
	for _, impl := range implementations {
		for _, server := range merged(made[impl]) {
			s.addRegistration(service, server, impl)
		}
	}
	if len(seen) == 0 {
		s.addRegistration(service, unknownServer(call, service.Family), call.Arg(implementation))
	}
}

// isInView reports whether a server comes from any code in view. That of a library's Register function does not, so its
// handlers are judged as they would be without that function.
func (s *Solver) isInView(server ir.Site) bool {
	fn := server.Func
	return server.Instr().Op != ir.Param || s.IsLinked(fn.Package) || len(s.Callers(fn))+len(s.Closures(fn.Key)) > 0 || s.MayBeCalledUnseen(fn)
}

func unknownServer(at ir.Site, family rpc.Family) *Server {
	return &Server{At: at, GapAt: at, Family: family, Gap: "the server that " + at.Func.Name + " registers on could not be traced"}
}

func (s *Solver) addRegistration(service rpc.Service, server *Server, implementation ir.Site) {
	if at := slices.IndexFunc(s.memo.servers.all, func(have *Server) bool { return have.At == server.At && have.isLike(server) }); at >= 0 {
		server = s.memo.servers.all[at]
	}
	added := registration{service: service, server: server, closed: true}
	for _, source := range s.Sources(implementation) {
		if source.Instr().Op == ir.Box {
			added.types = append(added.types, source.Instr().Name)
		} else if source.Instr().Op != ir.Const {
			added.closed = false
		}
	}
	all := s.memo.servers
	if all.registrations = append(all.registrations, added); !slices.Contains(all.all, server) {
		all.all = append(all.all, server)
	}
}

// serversIn returns the servers that a value can be. A framework's own type has one inside.
func (s *Solver) serversIn(v *value.Value, at ir.Site, family rpc.Family) (servers []*Server) {
	options := v
	if family != rpc.ConnectV1 {
		if v.Is(value.Nil) { // on the path of a failure that ends the program
			return nil
		}
		options = v.Find(func(part *value.Value) bool { return part.Is(value.Server) })
	}
	if options != nil {
		if s.memo.servers.byValue[options] == nil || family == rpc.ConnectV1 {
			made := s.chainOf(options, at)
			if made.Family = family; options.Is(value.Server) {
				made.At = options.Site
			}
			s.memo.servers.byValue[options] = made
		}
		return []*Server{s.memo.servers.byValue[options]}
	}
	if provided := s.providedServers(v); len(provided) == 1 {
		return s.serversIn(provided[0], at, family)
	}
	alternatives, closed := s.expand(v, func(alternative *value.Value) {
		if !alternative.IsNil() {
			servers = append(servers, s.serversIn(alternative, at, family)...)
		}
	})
	if v.Is(value.Object, value.Cell) {
		if servers, alternatives, closed = s.serversInField(v, at, family), 1, true; len(servers) == 0 {
			servers = s.forwardedTo(at, family)
		}
	}
	if !closed || alternatives == 0 || len(servers) == 0 && !v.Is(value.Shared) {
		servers = append(servers, unknownServer(at, family))
	}
	return servers
}

// serversInField covers a struct that is shared, and registers by a method of the server that it embeds.
func (s *Solver) serversInField(object *value.Value, at ir.Site, family rpc.Family) (servers []*Server) {
	method := s.Method(object.Type, "RegisterService")
	if method == nil || len(method.Through) == 0 {
		return nil
	}
	field := method.Through[len(method.Through)-1]
	if s.memo.promoted[field] {
		return nil
	}
	s.memo.promoted[field] = true
	defer delete(s.memo.promoted, field)
	stores, _ := s.FieldWrites(field, "")
	for _, store := range stores {
		for _, seen := range s.observed(store, lastOperand(store), true, nil) {
			servers = append(servers, s.serversIn(seen.values[0], at, family)...)
		}
	}
	return servers
}

// forwardedTo covers a registry, which collects services and hands them on:
//
//	registry.ForEach(server.RegisterService)
func (s *Solver) forwardedTo(at ir.Site, family rpc.Family) (servers []*Server) {
	for _, bound := range s.Closures(rpc.GRPCPath + ".Server.RegisterService") {
		if !bound.Func.Test && len(bound.Instr().Args) == 1 {
			for _, seen := range s.observed(bound, focus{at: bound.Reg, operands: 1}, true, nil) {
				if seen.values[0].Is(value.Server) {
					servers = append(servers, s.serversIn(seen.values[0], at, family)...)
				}
			}
		}
	}
	return servers
}

// merged returns one server in place of the ways to build it, where those are many. An interceptor that not all have is optional.
func merged(servers []*Server) (fewer []*Server) {
	const manyWays = 4
	ways := map[ir.Site][]*Server{}
	for _, server := range servers {
		if !slices.ContainsFunc(ways[server.At], server.isLike) {
			ways[server.At] = append(ways[server.At], server)
		}
	}
	for _, server := range servers {
		if same := ways[server.At]; len(same) <= manyWays {
			fewer = append(fewer, same...)
		} else {
			fewer = append(fewer, anyOf(same))
		}
		delete(ways, server.At)
	}
	return fewer
}

func (s *Server) isLike(other *Server) bool {
	return s.Gap == other.Gap && s.InProcess == other.InProcess && slices.Equal(s.links, other.links)
}

func anyOf(ways []*Server) *Server {
	all := *ways[0]
	all.unary, all.streaming = nil, nil
	for _, way := range ways[1:] {
		if way.Gap != "" {
			all.Gap, all.GapAt = way.Gap, way.GapAt
		}
		rest, links := way.links, []chainLink(nil)
		add := func(optional ...chainLink) {
			for _, link := range optional {
				link.optional = true
				links = append(links, link)
			}
		}
		for _, link := range all.links {
			at := slices.IndexFunc(rest, func(other chainLink) bool { return other.interceptor == link.interceptor && other.kind == link.kind })
			if at < 0 {
				add(link)
				continue
			}
			add(rest[:at]...)
			link.optional = link.optional || rest[at].optional
			links, rest = append(links, link), rest[at+1:]
		}
		add(rest...)
		all.links = links
	}
	return &all
}

// expand calls visit for each value that a shared one can be. It returns how many there are, and whether that is all.
func (s *Solver) expand(v *value.Value, visit func(*value.Value)) (count int, closed bool) {
	if !v.Is(value.Shared) {
		return 0, false
	}
	if s.memo.expanding[v.Site] { // as in s.options = append(s.options, more...)
		return 1, true
	}
	s.memo.expanding[v.Site] = true
	defer delete(s.memo.expanding, v.Site)
	var seen []observation
	switch read, _ := v.Site.Producer(); read.Instr().Op {
	case ir.Load, ir.Field, ir.Lookup, ir.Next:
		stores, others := (&run{Solver: s}).writesFor(nil, read)
		for _, store := range stores {
			seen = append(seen, s.observed(store, lastOperand(store), true, nil)...)
		}
		// A list that nothing in the whole module fills is empty.
		closed = !others || len(stores) == 0 && s.Whole && v.Site.Instr().Has(ir.Container) && s.isKnownField(read)
	case ir.Param:
		fn := read.Func
		seen = s.observed(read, focus{at: fn.Blocks[0].Start, extra: read.Reg + 1}, true, nil)
		itself := func(o observation) bool { return o.values[0].Is(value.Shared) && o.values[0].Site == v.Site }
		closed = !slices.ContainsFunc(seen, itself)
		seen = slices.DeleteFunc(seen, itself)
	default:
	}
	var values []*value.Value
	for _, o := range seen {
		if !slices.Contains(values, o.values[0]) {
			values = append(values, o.values[0])
		}
	}
	for _, alternative := range values {
		visit(alternative)
	}
	return len(values), closed
}

func (s *Solver) isKnownField(read ir.Site) bool {
	return read.Instr().Op == ir.Load && s.Package(rpc.PackageOf(read.Arg(0).Instr().Name)) != nil
}
