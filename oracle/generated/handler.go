package generated

// moves gives the module that each Move puts the logic in.
var moves = map[Move]Home{
	"": Main, Inline: Main, ToHelper: Main, ToInterface: Main, ToField: Main, ToPackage: Main,
	ToReplaced: Replaced, ToDependency: Versioned,
}

// receiveLoop is the start of a handler that reads a stream.
const receiveLoop = `ctx := stream.Context()
for {
	req, err := stream.Recv()
	if errors.Is(err, io.EOF) {
		return $end
	}
	if err != nil {
		return err
	}
	slog.DebugContext(ctx, "received")
	$logic`

func (s *service) declareHandler(root *receiver) {
	h := s.handler
	s.note("rpc/" + string(h.Kind))
	sc := scope{pkg: "server", receiver: root, depth: s.rand.IntN(s.config.Depth + 1), guards: 1 + s.rand.IntN(s.config.Guards)}
	if h.Kind == Unary {
		sc.zero = "nil, "
	}
	v := vars{"logic": s.moved(sc), "end": "nil"}
	var body string
	switch h.Kind {
	case Unary:
		body = "$logic\nreturn &msg.Reply{}, nil"
	case ServerStream:
		body = "ctx := stream.Context()\nslog.DebugContext(ctx, \"watching\")\n$logic\nreturn stream.Send(&msg.Reply{})"
	case ClientStream:
		body, v["end"] = receiveLoop+"\n}", "stream.SendAndClose(&msg.Reply{})"
	case BidiStream:
		body = receiveLoop + "\nif err := stream.Send(&msg.Reply{}); err != nil {\nreturn err\n}\n}"
	}
	s.declare("server", "func (s *Server) "+h.goName()+signatures[h.Kind]+" {\n"+body+"\n}", v)
}

// logic returns the statements of a handler's tree.
func (s *service) logic(sc scope) string {
	var first string
	// Any handler might panic, so each one behind a recovery must really do so, or the recovery's code could not be driven.
	if s.servers.recover {
		first = s.panics(sc) + "\n"
	}
	if s.chance(35) {
		return first + s.mapped(sc)
	}
	return first + s.statements(sc)
}

// moved puts a handler's logic where the config says, and returns what is left in the handler.
func (s *service) moved(sc scope) string {
	if s.config.Move == "" || s.config.Move == Inline {
		return s.logic(sc)
	}
	inner := sc
	inner.zero = ""
	name := s.name("Handle")
	if s.config.Move == ToHelper {
		return sc.check(s.function(inner, name, s.logic(inner)) + arguments)
	}
	inner.receiver = nil
	switch s.config.Move {
	case ToInterface:
		inner.receiver = &receiver{typ: s.name("UseCase")}
		s.function(inner, name, s.logic(inner))
		return sc.check(s.hold(sc, "interface{ "+name+signature+" }", s.construct(inner)) + "." + name + arguments)
	case ToField:
		return sc.check(s.hold(sc, "func"+signature, s.function(inner, name, s.logic(inner))) + arguments)
	default:
		inner.pkg = "logic"
		return sc.check(s.function(inner, name, s.logic(inner)) + arguments)
	}
}
