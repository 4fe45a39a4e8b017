package generated

import "strings"

// Most generated functions have this signature, so that any shape can call any other.
const (
	parameters = "ctx context.Context, req *msg.Request"
	signature  = "(" + parameters + ") error"
	arguments  = "(ctx, req)"
)

// layers are the packages that a tree descends through. The first stands for the handler's own.
var layers = []string{"server", "store", "kit"}

// A scope is the function that statements are being written for. It has the variables ctx and req.
type scope struct {
	pkg      string
	layer    int
	receiver *receiver // of the method, as s; nil in a plain function
	zero     string    // the results before the error, such as "nil, "
	depth    int       // how many more shapes may nest
	guards   int       // how many guards the tree may have
}

// A receiver is a struct that gains a field for each dependency of its methods.
type receiver struct{ typ, fields, values string }

func (sc scope) fail(err string) string { return "return " + sc.zero + err }

// check returns the error of a call as it is.
func (sc scope) check(call string) string { return sc.checkAs(call, "err") }

// checkAs returns result, an expression of err, if the call fails.
func (sc scope) checkAs(call, result string) string {
	return "if err := " + call + "; err != nil {\n" + sc.fail(result) + "\n}"
}

// closure is the scope of a function literal that returns only an error.
func (sc scope) closure() scope {
	sc.zero = ""
	return sc
}

// split shares the guards between two children.
func (s *service) split(sc scope) (left, right scope) {
	left, right = sc, sc
	left.guards = 1 + s.rand.IntN(sc.guards-1)
	right.guards -= left.guards
	return left, right
}

// below returns the scope of a new plain function, in the same package or a lower one.
func (s *service) below(sc scope) scope {
	sc.zero, sc.receiver = "", nil
	if s.chance(45) && sc.layer+1 < len(layers) {
		sc.layer++
		sc.pkg = layers[sc.layer]
		s.note("package/" + s.homes[sc.pkg].Dir())
	}
	return sc
}

// function declares a function or method with the usual signature, and returns its value.
func (s *service) function(sc scope, name, statements string) string {
	// As people write it: a last call is returned, not checked.
	body := statements + "\nreturn nil"
	if call, ok := strings.CutPrefix(statements, "if err := "); ok {
		if call, ok = strings.CutSuffix(call, "; err != nil {\nreturn err\n}"); ok && !strings.Contains(call, "\n") {
			body = "return " + call
		}
	}
	return s.declareFunc(sc, name, signature, body)
}

func (s *service) declareFunc(sc scope, name, signature, body string) string {
	if sc.receiver == nil {
		s.declare(sc.pkg, "func $f {\n$body\n}", vars{"f": name + signature, "body": body})
		return sc.pkg + "." + name
	}
	s.declare(sc.pkg, "func (s *$T) $f {\n$body\n}", vars{"T": sc.receiver.typ, "f": name + signature, "body": body})
	return "s." + name
}

// callee declares a function around a new subtree, and returns its value.
func (s *service) callee(sc scope) string {
	inner, verb := s.below(sc), pick(s, "Load", "Save", "Check", "Reserve", "Charge", "Lookup")
	if inner.layer == sc.layer {
		inner.receiver, verb = sc.receiver, strings.ToLower(verb)
	}
	return s.function(inner, s.name(verb), s.statements(inner))
}

// call returns an expression that runs a new subtree, and gives its error or nil.
func (s *service) call(sc scope) string { return s.callee(sc) + arguments }

// literal returns a func() error around a new subtree.
func (s *service) literal(sc scope) string {
	return "func() error {\n" + s.statements(sc.closure()) + "\nreturn nil\n}"
}

// hold keeps a value in a field of the receiver, or else in a package variable, and returns the expression that reads it.
func (s *service) hold(sc scope, typ, value string) string {
	if sc.receiver == nil {
		name := s.name("backend")
		s.declare(sc.pkg, "var $name $T = $value", vars{"name": name, "T": typ, "value": value})
		return name
	}
	name := s.name("Backend")
	sc.receiver.fields += name + " " + typ + "\n"
	sc.receiver.values += name + ": " + value + ",\n"
	return "s." + name
}

// construct declares the scope's receiver, once its methods are written, and returns a call of its constructor.
func (s *service) construct(sc scope) string {
	r := sc.receiver
	s.declare(sc.pkg, "type $T struct {\n$fields}\n\nfunc New$T() *$T {\nreturn &$T{\n$values}\n}", vars{"T": r.typ, "fields": r.fields, "values": r.values})
	return sc.pkg + ".New" + r.typ + "()"
}
