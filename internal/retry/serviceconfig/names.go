package serviceconfig

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

var (
	notInAName = regexp.MustCompile(`[/*\s]`)
	version    = regexp.MustCompile(`\.?v\d+((alpha|beta)\d*)?`)
)

// name selects calls. An empty method is the whole service, and an empty service is every call.
type name struct{ service, method string }

// readName returns false if the name has a hole or the wrong type.
func readName(node *jsontree.Node) (name, bool) {
	service, method := node.Get("service"), node.Get("method")
	text := func(part *jsontree.Node) string {
		if part == nil {
			return ""
		}
		return part.Text
	}
	known := func(part *jsontree.Node) bool { return part.Absent() || part.Known(jsontree.String) }
	return name{text(service), text(method)}, node.Absent() || node.Known(jsontree.Object) && known(service) && known(method)
}

func (r *reader) checkNames(names *jsontree.Node, seen map[name]bool) {
	if names.Known(jsontree.Array) && len(names.Items) == 0 {
		r.add(NoMatch, names, keyName, `"name" is an empty list; write [{}] for every method, or name a service`)
	}
	for _, node := range names.Items {
		n, known := readName(node)
		switch {
		case !known:
		case n.service == "" && n.method != "":
			r.add(Rejected, node.Get("method"), n.method, "method "+shown(node.Get("method"))+` has no service; add "service" to its name`)
		case seen[n]:
			r.add(Rejected, node, n.String(), n.String()+" is named twice; keep one")
		default:
			seen[n] = true
			r.checkMatch(node, n)
		}
	}
}

func (n name) String() string {
	if n.service == "" {
		return "the default for every method"
	}
	return fmt.Sprintf("%.80q", strings.TrimSuffix(n.service+"/"+n.method, "/"))
}

// checkMatch reports a name that no call can have. A service that is simply not in sight is left alone.
func (r *reader) checkMatch(node *jsontree.Node, n name) {
	if n.service == "" {
		return
	}
	service, isKnown := r.service(n.service)
	if !isKnown {
		if advice := r.serviceAdvice(n.service); advice != "" {
			r.add(NoMatch, node.Get("service"), n.service, "no service is named "+shown(node.Get("service"))+"; "+advice)
			return
		}
	}
	if advice := methodAdvice(n.method, service); advice != "" {
		r.add(NoMatch, node.Get("method"), n.method, fmt.Sprintf("%s has no method %s; %s", shown(node.Get("service")), shown(node.Get("method")), advice))
	}
}

func (r *reader) service(wireName string) (rpc.Service, bool) {
	i := slices.IndexFunc(r.services, func(s rpc.Service) bool { return s.Name == wireName })
	if i < 0 {
		return rpc.Service{}, false
	}
	return r.services[i], true
}

func (r *reader) serviceAdvice(written string) string {
	for _, service := range r.services {
		if isSlipFor(strings.Trim(written, "/. "), service) {
			return fmt.Sprintf("write %q", service.Name)
		}
	}
	switch {
	case strings.Contains(written, "*"):
		return `there are no wildcards, so write "name": [{}] for every method`
	case notInAName.MatchString(written):
		return `write it as package.Service, and the method under "method"`
	}
	return ""
}

// isSlipFor reports whether a name is a wrong way to write a service, as opposed to a sibling or another version of it.
func isSlipFor(written string, service rpc.Service) bool {
	writtenPackage, writtenName := splitService(written)
	realPackage, realName := splitService(service.Name)
	goPackage, _ := splitService(path.Base(service.Interface))
	samePackage := strings.EqualFold(writtenPackage, realPackage)
	if bareService(writtenName) != bareService(realName) {
		return samePackage && suggest.Distance(writtenName, realName) == 1 && !strings.ContainsAny(writtenName+realName, "0123456789")
	}
	unversioned := version.ReplaceAllString(realPackage, "")
	return samePackage || slices.Contains([]string{"", "pb", goPackage, unversioned, strings.ReplaceAll(realPackage, ".", "")}, writtenPackage) ||
		version.FindString(writtenPackage) == version.FindString(realPackage) && suggest.Distance(writtenPackage, realPackage) == 1
}

func splitService(full string) (protoPackage, service string) {
	dot := strings.LastIndex(full, ".")
	return full[:max(dot, 0)], full[dot+1:]
}

// bareService drops the endings that generated Go names and habit add to a service's name.
func bareService(service string) string {
	service = fold(service)
	for _, ending := range []string{"client", "server", "service"} {
		service = strings.TrimSuffix(service, ending)
	}
	return service
}

func methodAdvice(written string, service rpc.Service) string {
	var methods []string
	for _, method := range service.Methods {
		methods = append(methods, method.Name)
	}
	switch {
	case written == "" || slices.Contains(methods, written):
		return ""
	case strings.Contains(written, "*"):
		return `there are no wildcards, so leave "method" out for the whole service`
	case suggest.Nearest(path.Base(written), methods) != "":
		return fmt.Sprintf("did you mean %q?", suggest.Nearest(path.Base(written), methods))
	case methods != nil:
		return "name one of its methods"
	case notInAName.MatchString(written):
		return "write the method's name alone"
	}
	return ""
}

// coversOnlyIdempotent reports whether every method that an entry applies to is declared idempotent.
// A method that has a narrower entry of its own is not covered by its service's.
func (r *reader) coversOnlyIdempotent(entry *jsontree.Node, named map[name]bool) bool {
	names := entry.Get(keyName)
	if !names.Known(jsontree.Array) {
		return false
	}
	covered := 0
	for _, node := range names.Items {
		n, known := readName(node)
		service, found := r.service(n.service)
		if !known || !found {
			return false
		}
		for _, method := range service.Methods {
			if n.method == method.Name || n.method == "" && !named[name{n.service, method.Name}] {
				if !method.Idempotent {
					return false
				}
				covered++
			}
		}
	}
	return covered > 0
}
