package generated

import "strings"

// servers is what a service's servers add to its handlers. Each server serves every handler.
type servers struct {
	recover            bool    // all of them recover from panics
	all, unary, stream Handler // the shapes, headers and inputs that concern each kind of RPC
}

func (v *servers) describe(h *Handler) {
	own := v.stream
	if h.Kind == Unary {
		own = v.unary
	}
	for _, part := range []Handler{v.all, own} {
		h.Shapes = append(h.Shapes, part.Shapes...)
		h.Headers = append(h.Headers, part.Headers...)
		h.Inputs = append(h.Inputs, part.Inputs...)
	}
}

func (s *service) declareServers() {
	s.servers.recover = s.chance(15)
	calls := []string{s.declareServer()}
	if s.chance(20) {
		s.note("server/two")
		calls = append(calls, s.declareServer())
	}
	s.note("errors-in/"+s.homes["errs"].Dir(), "interceptors-in/"+s.homes["mw"].Dir())
	s.declare("app", "func Servers() []*grpc.Server {\nhandlers := newHandlers()\nreturn []*grpc.Server{$calls}\n}", vars{"calls": strings.Join(calls, ", ")})
}

// declareServer declares a function of app that builds a server and registers the handlers, and returns a call of it.
func (s *service) declareServer() string {
	v := vars{"f": s.name("newServer"), "B": s.name("Base"), "tap": ""}
	var options []string
	for _, on := range []struct {
		side
		part *Handler
	}{{unarySide, &s.servers.unary}, {streamSide, &s.servers.stream}} {
		s.handler = on.part
		chain := s.chain(on.side)
		v[on.name] = strings.Join(chain, ", ")
		switch {
		case len(chain) == 1:
			options = append(options, "grpc."+on.name+"Interceptor("+chain[0]+")")
		case len(chain) > 1 && s.chance(25):
			s.note("chain/single-given-last") // grpc runs it first all the same
			options = append(options, "grpc.Chain"+on.name+"Interceptor("+strings.Join(chain[1:], ", ")+")", "grpc."+on.name+"Interceptor("+chain[0]+")")
		case len(chain) > 1:
			options = append(options, "grpc.Chain"+on.name+"Interceptor("+v[on.name]+")")
		}
	}
	s.handler = &s.servers.all
	if s.chance(15) {
		v["tap"] = s.tapHandle()
		options = append(options, v["tap"])
	}
	v["options"] = "\n" + strings.Join(append(options, "grpc.MaxRecvMsgSize(1 << 20)"), ",\n") + ",\n"

	b := pick(s, builds...)
	s.note("server/" + b.name)
	s.declare("mw", b.declarations, v)
	s.declare("app", "func $f(handlers pb.OrdersServer) *grpc.Server {\n"+b.body+"\n}", v)
	return v["f"] + "(handlers)"
}

const register = "\npb.RegisterOrdersServer(srv, handlers)\nreturn srv"

// builds are the ways to make a server. The declarations lie in mw, which may be in a dependency.
var builds = []struct{ name, declarations, body string }{
	{"direct", "const ${B}Port = 8080", "srv := grpc.NewServer($options)" + register},
	{"appended-options", "const ${B}Port = 8080", "var options []grpc.ServerOption\noptions = append(options, $options)\nsrv := grpc.NewServer(options...)" + register},
	{"options-by-pointer",
		"func Add$B(options *[]grpc.ServerOption) {\n*options = append(*options, $options)\n}",
		"var options []grpc.ServerOption\nmw.Add$B(&options)\nsrv := grpc.NewServer(options...)" + register},
	{"options-from-interface", `type ${B}Provider interface{ ServerOptions() []grpc.ServerOption }

type defaults$B struct{}

func (defaults$B) ServerOptions() []grpc.ServerOption {
	return []grpc.ServerOption{$options}
}

func New$B() ${B}Provider { return defaults$B{} }`, "srv := grpc.NewServer(mw.New$B().ServerOptions()...)" + register},
	{"constructor",
		"func New$B(extra ...grpc.ServerOption) *grpc.Server {\nreturn grpc.NewServer(append([]grpc.ServerOption{$options}, extra...)...)\n}",
		"srv := mw.New$B(grpc.MaxSendMsgSize(1 << 20))" + register},
	{"register-callback",
		"func New$B(register func(grpc.ServiceRegistrar)) *grpc.Server {\nsrv := grpc.NewServer($options)\nregister(srv)\nreturn srv\n}",
		"return mw.New$B(func(registrar grpc.ServiceRegistrar) { pb.RegisterOrdersServer(registrar, handlers) })"},
	{"functional-options", `type $B struct {
	unary   []grpc.UnaryServerInterceptor
	streams []grpc.StreamServerInterceptor
	extra   []grpc.ServerOption
	GRPC    *grpc.Server
}

func ${B}Unary(more ...grpc.UnaryServerInterceptor) func(*$B) {
	return func(b *$B) { b.unary = append(b.unary, more...) }
}

func ${B}Stream(more ...grpc.StreamServerInterceptor) func(*$B) {
	return func(b *$B) { b.streams = append(b.streams, more...) }
}

func ${B}Extra(more ...grpc.ServerOption) func(*$B) {
	return func(b *$B) { b.extra = append(b.extra, more...) }
}

func New$B(settings ...func(*$B)) *$B {
	b := &$B{}
	for _, set := range settings {
		set(b)
	}
	b.GRPC = grpc.NewServer(append(b.extra, grpc.ChainUnaryInterceptor(b.unary...), grpc.ChainStreamInterceptor(b.streams...))...)
	return b
}`, "srv := mw.New$B(mw.${B}Unary($Unary), mw.${B}Stream($Stream), mw.${B}Extra($tap)).GRPC" + register},
}
