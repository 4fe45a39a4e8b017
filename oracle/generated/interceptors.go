package generated

import (
	"strconv"
	"strings"
)

// A side is what differs between a unary interceptor and a stream interceptor, so that one template serves both.
type side struct {
	name string // Unary or Stream, as in grpc's names
	vars vars
}

var (
	unarySide = side{"Unary", vars{
		"signature": "(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error)",
		"next":      "handler(ctx, req)", "results": "resp, err", "zero": "nil, ", "resp": "resp, ", "ctx": "ctx",
	}}
	streamSide = side{"Stream", vars{
		"signature": "(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) (err error)",
		"next":      "handler(srv, stream)", "results": "err", "zero": "", "resp": "", "ctx": "stream.Context()",
	}}
)

// header returns a new header that requests must have.
func (s *service) header() string {
	name := s.name("x-token-")
	s.handler.Headers = append(s.handler.Headers, name)
	return strconv.Quote(name)
}

// chain returns the values of some new interceptors, outermost first.
func (s *service) chain(on side) []string {
	var chain []string
	for range s.rand.IntN(4) {
		body := s.interception(on)
		if s.chance(30) {
			body = s.skipping() + body
		}
		chain = append(chain, s.interceptor(on, body))
	}
	if s.servers.recover {
		s.note("interceptor/recovery")
		body := "defer func() {\nif r := recover(); r != nil {\nerr = " + s.newError("panic") + "\n}\n}()\nreturn $next"
		at := s.rand.IntN(len(chain) + 1)
		chain = append(chain[:at:at], append([]string{s.interceptor(on, body)}, chain[at:]...)...)
	}
	return chain
}

// interception returns the template of an interceptor's body.
func (s *service) interception(on side) string {
	variants := []string{"log", "log", "mapper", "mapper", "mapper", "auth", "auth", "mask", "wrap"}
	if on.name == "Stream" {
		variants = append(variants, "wrapped-recv", "wrapped-recv", "wrapped-send")
	}
	variant := pick(s, variants...)
	s.note("interceptor/" + variant)
	switch variant {
	case "log":
		return "$results = $next\nslog.DebugContext($ctx, \"served\", \"method\", info.FullMethod, \"code\", status.Code(err))\nreturn $results"
	case "mapper":
		return "$results = $next\nreturn ${resp}" + s.mapper() + "(err)"
	case "auth":
		return "if len(metadata.ValueFromIncomingContext($ctx, " + s.header() + ")) == 0 {\nreturn ${zero}" + s.newError("no token") + "\n}\nreturn $next"
	case "mask":
		return "$results = $next\nif status.Code(err) == codes.Unknown {\nreturn ${zero}status.Error(codes.Internal, \"internal error\")\n}\nreturn $results"
	case "wrap":
		return "if $results = $next; err != nil {\nreturn ${zero}fmt.Errorf(\"%s: %w\", info.FullMethod, err)\n}\nreturn ${resp}nil"
	}
	v := vars{"T": s.name("checkedStream"), "err": s.newError("the message is refused"), "payload": payload}
	method := `func (w *$T) RecvMsg(m any) error {
	if err := w.ServerStream.RecvMsg(m); err != nil {
		return err
	}
	if req, ok := m.(*msg.Request); ok && req.Get$payload() == "" {
		return $err
	}
	return nil
}`
	if variant == "wrapped-recv" {
		s.handler.Inputs = []Input{{payload, []string{`"a"`, `""`}}}
	} else {
		v["header"] = s.header()
		method = `func (w *$T) SendMsg(m any) error {
	if len(metadata.ValueFromIncomingContext(w.Context(), $header)) == 0 {
		return $err
	}
	return w.ServerStream.SendMsg(m)
}`
	}
	s.declare("mw", "type $T struct{ grpc.ServerStream }\n\n"+method, v)
	return "return handler(srv, &" + v["T"] + "{ServerStream: stream})"
}

// skipping returns the start of an interceptor that lets some methods by.
func (s *service) skipping() string {
	v := vars{"set": s.name("exempt")}
	var names []string
	first := s.rand.IntN(len(s.handlers))
	for i, h := range s.handlers {
		if s.chance(30) || i == first {
			names = append(names, strconv.Quote(h.Method))
			v["entries"] += strconv.Quote(h.Method) + ": true,\n"
		}
	}
	one := s.handlers[first]
	v["names"], v["one"] = strings.Join(names, ", "), strconv.Quote(one.Method)
	v["prefix"] = strconv.Quote(strings.TrimSuffix(one.Method, one.goName()) + one.goName()[:3])
	variant := pick(s, "equal", "switch", "map", "slice", "prefix")
	s.note("skip/" + variant)
	switch variant {
	case "map":
		s.declare("mw", "var $set = map[string]bool{\n$entries}", v)
	case "slice":
		s.declare("mw", "var $set = []string{$names}", v)
	}
	return fill(map[string]string{
		"equal":  "if info.FullMethod == $one {",
		"switch": "switch info.FullMethod {\ncase $names:",
		"map":    "if $set[info.FullMethod] {",
		"slice":  "if slices.Contains($set, info.FullMethod) {",
		"prefix": "if strings.HasPrefix(info.FullMethod, $prefix) {",
	}[variant], v) + "\nreturn $next\n}\n"
}

// interceptor declares an interceptor in mw, and returns its value.
func (s *service) interceptor(on side, body string) string {
	v := vars{"f": s.name(on.name), "T": "grpc." + on.name + "ServerInterceptor", "rest": fill("$signature {\n"+body+"\n}", on.vars)}
	type holder struct{ name, declaration, value string }
	h := pick(s,
		holder{"function", "func $f$rest", "mw.$f"},
		holder{"constructor", "func $f() $T {\nreturn func$rest\n}", "mw.$f()"},
		holder{"variable", "var $f $T = func$rest", "mw.$f"},
		holder{"variable-set-in-init", "var $f $T\n\nfunc init() {\n$f = func$rest\n}", "mw.$f"},
		holder{"method", "type $f struct{}\n\nfunc (*$f) Intercept$rest", "new(mw.$f).Intercept"})
	s.note("interceptor-in/" + h.name)
	s.declare("mw", h.declaration, v)
	return fill(h.value, v)
}

// tapHandle declares a tap handle, and returns the option that installs it.
func (s *service) tapHandle() string {
	v := vars{"f": s.name("Admit"), "header": s.header()}
	v["err"] = s.choose("tap", form{"status", s.statusError("over the limit")}, form{"status", s.statusError("shedding load")},
		form{"plain-error", `errors.New("over the limit")`})
	s.declare("mw", `func $f(ctx context.Context, info *tap.Info) (context.Context, error) {
	if len(info.Header.Get($header)) == 0 {
		return nil, $err
	}
	return ctx, nil
}`, v)
	return "grpc.InTapHandle(mw." + v["f"] + ")"
}
