package view

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// World is all that is known around a package: its whole module, or under a per-package driver, itself.
type World struct {
	// linked says that the module is known, so that interfaces can be resolved.
	linked bool
	// unread says that a package which may install interceptors could not be analysed.
	unread bool

	interfaces    map[string]bool
	conversions   map[string][]flow.Conversion
	methods       map[string][]flow.Set
	services      []rpc.Service
	handlers      map[string][]*flow.Entry // by Go name
	interceptors  []*flow.Entry
	servers       []flow.Server
	registrations []flow.Registration
	handovers     []flow.Handover

	// mu guards what is worked out on demand.
	mu sync.Mutex
	resolver
	stages map[stageKey]*stage
	loose  map[rpc.Named][]*stage
}

// Join makes the world of a module. Test variants may be among the packages: nothing in a test file wires it.
func Join(packages []*flow.Package) *World { return newWorld(packages, true) }

func newWorld(packages []*flow.Package, linked bool) *World {
	w := &World{
		linked: linked, interfaces: map[string]bool{}, conversions: map[string][]flow.Conversion{}, methods: map[string][]flow.Set{},
		handlers: map[string][]*flow.Entry{}, stages: map[stageKey]*stage{}, loose: map[rpc.Named][]*stage{},
		resolver: resolver{exact: map[result]flow.Set{}, outermost: map[result]flow.Set{}},
	}
	packages = slices.SortedStableFunc(slices.Values(packages), func(a, b *flow.Package) int { return cmp.Compare(a.Path, b.Path) })
	for _, pkg := range slices.CompactFunc(packages, func(a, b *flow.Package) bool { return a.Path == b.Path }) {
		w.add(pkg)
	}
	var registrations []flow.Registration
	for _, r := range w.registrations {
		for _, r.Chain = range w.handedTo(r.In, r.Chain, 0) {
			registrations = append(registrations, r)
		}
	}
	w.registrations = registrations
	return w
}

func (w *World) add(pkg *flow.Package) {
	w.unread = w.unread || pkg.Unread
	for i := range pkg.Entries {
		if entry := &pkg.Entries[i]; entry.Role == rpc.OtherType {
			w.handlers[entry.Method.GoName] = append(w.handlers[entry.Method.GoName], entry)
		} else if !source.IsDoubleFile(entry.At.File) {
			w.interceptors = append(w.interceptors, entry)
		}
	}
	w.servers, w.registrations = append(w.servers, pkg.Servers...), append(w.registrations, pkg.Registrations...)
	for _, service := range pkg.Services {
		if !slices.ContainsFunc(w.services, func(s rpc.Service) bool { return s.Interface == service.Interface }) {
			w.services = append(w.services, service)
		}
	}
	if !w.linked {
		return
	}
	w.handovers = append(w.handovers, pkg.Handovers...)
	for _, key := range pkg.Interfaces {
		w.interfaces[key] = true
	}
	for _, conversion := range pkg.Conversions {
		w.conversions[conversion.To] = append(w.conversions[conversion.To], conversion)
	}
	for _, method := range pkg.Methods {
		w.methods[method.Key] = method.Results
	}
}

// handedTo returns the chains of the servers that a function is given, if it could not trace its own.
func (w *World) handedTo(function string, own flow.Chain, depth int) []flow.Chain {
	const maxDepth = 3
	var chains []flow.Chain
	for _, handover := range w.handovers {
		if own.Traced() || depth == maxDepth || rpc.LastName(handover.Callee) != rpc.LastName(function) {
			continue
		}
		if keys, _ := w.implementations(handover.Callee); handover.Callee == function || slices.Contains(keys, function) {
			chains = append(chains, w.handedTo(handover.In, handover.Chain, depth+1)...)
		}
	}
	if len(chains) == 0 {
		return []flow.Chain{own}
	}
	return chains
}

// RPC returns the service and the method that a handler serves. It fails for one that no known service has.
func (w *World) RPC(handler *flow.Entry) (rpc.Service, rpc.Method, bool) {
	if handler.Service.Name != "" {
		return handler.Service, handler.Method, true
	}
	for _, service := range w.services {
		for _, method := range service.Methods {
			if service.Family == handler.Family && method.GoName == handler.Method.GoName && method.Request == handler.Method.Request {
				return service, method, true
			}
		}
	}
	return rpc.Service{}, rpc.Method{}, false
}

// called returns the service and the method that a client's method calls.
func (w *World) called(key string) (rpc.Service, rpc.Method, bool) {
	for _, service := range w.services {
		if name, ok := strings.CutPrefix(key, service.Client()+"."); ok {
			if at := slices.IndexFunc(service.Methods, func(m rpc.Method) bool { return m.GoName == name }); at >= 0 {
				return service, service.Methods[at], true
			}
		}
	}
	return rpc.Service{}, rpc.Method{}, false
}
