package openapi

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/contract"
)

// matcher finds the RPC behind an operation.
type matcher struct {
	rpcs   []contract.RPC
	routes func() []Route
	// title is the document's, which grpc-gateway makes the name of the .proto file. Ids are those of all its operations.
	title string
	ids   map[string]bool
}

func newMatcher(d *Document, operations []operation, rpcs []contract.RPC, routes func() []Route) matcher {
	m := matcher{rpcs, sync.OnceValue(routes), scalar(d.root, "info", "title"), map[string]bool{}}
	for _, op := range operations {
		m.ids[scalar(op.node, "operationId")] = true
	}
	return m
}

// match tries the evidence from the strongest to the weakest. Its error is a note that goes after the operation's name.
func (m matcher) match(op operation) (contract.RPC, error) {
	id := scalar(op.node, "operationId")
	found := m.named(func(service, method string) bool {
		return op.path == "/"+service+"/"+method || id == service+"."+method
	})
	if len(found) == 0 {
		found = m.byID(id, func(service, method string) string { return shortName(service) + "_" + method })
	}
	if len(found) != 1 {
		if routed := m.byRoute(op); len(routed) > 0 {
			found = routed
		}
	}
	if len(found) == 0 {
		found = m.byID(id, func(_, method string) string { return method })
	}
	switch found = m.narrow(op, found); {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return contract.RPC{}, fmt.Errorf("matches both %s and %s; name the packages of one", found[0].Method, found[1].Method)
	case id == "":
		return contract.RPC{}, errors.New("matches no RPC: it has no operationId")
	}
	return contract.RPC{}, fmt.Errorf("(%s) matches no RPC", id)
}

func (m matcher) named(matches func(service, method string) bool) []contract.RPC {
	return slices.DeleteFunc(slices.Clone(m.rpcs), func(rpc contract.RPC) bool { return !matches(rpc.Names()) })
}

// binding matches what a generator adds to the id of a method's further bindings: Shop_Pay2, Shop_Pay_1.
var binding = regexp.MustCompile(`^_?[1-9]\d*$`)

// byID finds the RPCs whose operations a generator would give this id. A method that is really called Pay2 comes first.
func (m matcher) byID(id string, idOf func(service, method string) string) []contract.RPC {
	if exact := m.named(func(service, method string) bool { return strings.EqualFold(id, idOf(service, method)) }); len(exact) > 0 {
		return exact
	}
	return m.named(func(service, method string) bool {
		first := idOf(service, method)
		suffix, ok := strings.CutPrefix(id, first)
		return ok && m.ids[first] && binding.MatchString(suffix)
	})
}

func (m matcher) byRoute(op operation) []contract.RPC {
	var methods []string
	for _, route := range m.routes() {
		if route.matches(op.verb, op.path) {
			methods = append(methods, route.Method)
		}
	}
	return m.named(func(service, method string) bool { return slices.Contains(methods, "/"+service+"/"+method) })
}

// narrow chooses between RPCs of one name, by the operation's tags and then by the version in its path or in the title.
func (m matcher) narrow(op operation, rpcs []contract.RPC) []contract.RPC {
	var tags []string
	if list := lookup(op.node, "tags"); list != nil {
		for _, tag := range list.Content {
			tags = append(tags, tag.Value)
		}
	}
	folders := func(path, service string) bool {
		return strings.Contains("/"+path, "/"+strings.ReplaceAll(packageOf(service), ".", "/")+"/")
	}
	for _, fits := range []func(service string) bool{
		func(service string) bool { return slices.Contains(tags, service) },
		func(service string) bool { return slices.Contains(tags, shortName(service)) },
		func(service string) bool { return strings.Contains(op.path, "/"+shortName(packageOf(service))+"/") },
		func(service string) bool { return folders(m.title, service) },
	} {
		fitting := matcher{rpcs: rpcs}.named(func(service, _ string) bool { return fits(service) })
		if len(fitting) > 0 {
			rpcs = fitting
		}
	}
	return rpcs
}

func shortName(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

func packageOf(service string) string { return service[:max(strings.LastIndexByte(service, '.'), 0)] }
