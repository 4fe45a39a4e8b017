package generated

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// A service is the state of generating one.
// No draw from rand may depend on config.Move, or on what follows from it, such as a scope's package or receiver.
type service struct {
	config Config
	id     string
	rand   *rand.Rand

	homes    map[string]Home             // by package; Main if absent
	text     map[string]*strings.Builder // by package, with "_test" after it for its test file
	names    int
	shared   map[string]bool // the helpers declared so far
	errors   errorStyle
	mappers  []mapper
	servers  servers
	handlers []Handler
	handler  *Handler // the one being written, or one that collects the servers' shapes
}

// vars are the values of a template's $names.
type vars map[string]string

func fill(template string, v vars) string {
	return os.Expand(template, func(name string) string {
		if value, ok := v[name]; ok {
			return value
		}
		return "$" + name // which does not parse, so Files reports it
	})
}

func pick[T any](s *service, from ...T) T { return from[s.rand.IntN(len(from))] }

func (s *service) chance(percent int) bool { return s.rand.IntN(100) < percent }

// A form is a named template.
type form struct{ name, text string }

// choose picks a form, and records it as a shape of the handler.
func (s *service) choose(family string, forms ...form) string {
	f := pick(s, forms...)
	s.note(family + "/" + f.name)
	return f.text
}

func (s *service) note(shapes ...string) { s.handler.Shapes = append(s.handler.Shapes, shapes...) }

// name returns an identifier that the service does not have yet.
func (s *service) name(stem string) string {
	s.names++
	return fmt.Sprint(stem, s.names)
}

func (s *service) declare(pkg, template string, v vars) {
	if s.text[pkg] == nil {
		s.text[pkg] = new(strings.Builder)
	}
	s.text[pkg].WriteString(fill(template, v) + "\n\n")
}

// share declares a helper in kit, once. Its callers pass it different things, which an analysis must keep apart.
func (s *service) share(text string) {
	if !s.shared[text] {
		s.shared[text] = true
		s.declare("kit", text, nil)
	}
}

func (s *service) units() []unit {
	var units []unit
	for _, key := range slices.Sorted(maps.Keys(s.text)) {
		pkg, test := strings.CutSuffix(key, "_test")
		units = append(units, unit{home: s.homes[pkg], service: s.id, pkg: pkg, test: test, text: s.text[key].String()})
	}
	return units
}

func (s *service) generate(size int) {
	s.text, s.shared = map[string]*strings.Builder{}, map[string]bool{}
	s.placePackages()
	for i := range size {
		kind, verb := Unary, pick(s, "Get", "List", "Create", "Update", "Delete", "Cancel")
		if s.chance(18) {
			kind, verb = pick(s, ServerStream, ClientStream, BidiStream), pick(s, "Watch", "Import", "Sync")
		}
		method := fmt.Sprintf("/%s.v1.Orders/%s%s%d", s.id, verb, pick(s, "Order", "Invoice", "Item", "Account"), i+1)
		s.handlers = append(s.handlers, Handler{Service: s.id, Method: method, Kind: kind})
	}
	s.declareStubs()
	s.declareErrors()
	s.declareMappers()
	s.declareServers()

	root := &receiver{typ: "Server"}
	for i := range s.handlers {
		s.handler = &s.handlers[i]
		s.declareHandler(root)
		s.servers.describe(s.handler)
		slices.Sort(s.handler.Shapes)
		s.handler.Shapes = slices.Compact(s.handler.Shapes)
	}
	s.declare("server", "type Server struct {\npb.UnimplementedOrdersServer\n$fields}", vars{"fields": root.fields})
	s.declare("app", "func newHandlers() *server.Server {\nreturn &server.Server{\n$values}\n}", vars{"values": root.values})
}

func (s *service) placePackages() {
	low := pick(s, Main, Main, Replaced, Versioned)
	s.homes = map[string]Home{"errs": low, "kit": low, "store": pick(s, Main, Main, low), "mw": pick(s, Main, low), "pb": pick(s, Main, Main, low)}
	if s.config.Move != "" {
		low = moves[s.config.Move]
		s.homes = map[string]Home{"errs": low, "kit": low, "store": low, "logic": low}
	}
}

// goName is the handler's name in Go.
func (h *Handler) goName() string { return h.Method[strings.LastIndex(h.Method, "/")+1:] }
