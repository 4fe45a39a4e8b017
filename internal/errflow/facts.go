package errflow

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// packageFact is read from direct imports only, since go vet passes it no further.
type packageFact struct {
	// Reaches says that the package imports a status package, directly or not.
	Reaches bool
	GRPC    string
	// Services are those that it declares and, for the user's own code, those that it can see.
	Services []rpc.Service
}

func (*packageFact) AFact() {}

func (p *packageFact) String() string {
	return fmt.Sprintf("reaches=%t services=%d", p.Reaches, len(p.Services))
}

// summaryFact describes a function, a client's method or a package-level variable.
type summaryFact struct{ flow.Summary }

func (*summaryFact) AFact() {}

// service is a service whose interface the package can name.
type service struct {
	rpc.Service
	handler *types.Interface
}

func (u *unit) importFacts() (reaches bool) {
	u.out.GRPC = rpc.GRPCVersion(u.pass.Pkg)
	for _, imported := range u.pass.Pkg.Imports() {
		var fact packageFact
		if !u.pass.ImportPackageFact(imported, &fact) {
			module := u.pass.Module
			u.unanalysed[imported] = u.out.Own && module != nil && strings.HasPrefix(imported.Path()+"/", module.Path+"/") &&
				slices.ContainsFunc(imported.Imports(), func(p *types.Package) bool { return rpc.MakesStatus(p.Path()) })
			continue
		}
		reaches = reaches || fact.Reaches
		u.out.GRPC = max(u.out.GRPC, fact.GRPC)
		u.addServices(imported, fact.Services)
	}
	return reaches
}

func (u *unit) addServices(home *types.Package, services []rpc.Service) {
	for _, declared := range services {
		if !slices.ContainsFunc(u.out.Services, func(s rpc.Service) bool { return s.Interface == declared.Interface }) {
			u.out.Services = append(u.out.Services, declared)
		}
		if name, ok := strings.CutPrefix(declared.Interface, home.Path()+"."); ok && home.Scope().Lookup(name) != nil {
			if handler, ok := home.Scope().Lookup(name).Type().Underlying().(*types.Interface); ok {
				u.services = append(u.services, service{declared, handler})
			}
		}
	}
}

func (u *unit) exportPackage() {
	fact := &packageFact{Reaches: u.reaches, GRPC: u.out.GRPC}
	if u.reaches {
		fact.Services = rpc.Services(u.pass.Pkg, u.pass.Files)
	}
	if len(fact.Services) > 0 {
		idempotent := rpc.IdempotentMethods(u.pass.Files)
		for _, declared := range fact.Services {
			for i, method := range declared.Methods {
				declared.Methods[i].Idempotent = method.Idempotent || slices.Contains(idempotent, declared.FullName(method))
			}
			u.exportClient(declared)
		}
		u.addServices(u.pass.Pkg, fact.Services)
	}
	slices.SortFunc(u.out.Services, func(a, b rpc.Service) int { return strings.Compare(a.Interface, b.Interface) })
	if u.out.Own {
		fact.Services = u.out.Services
	}
	u.pass.ExportPackageFact(fact)
}

// exportClient marks the calls of a client that nothing in their signature gives away.
func (u *unit) exportClient(declared rpc.Service) {
	client := u.pass.Pkg.Scope().Lookup(rpc.LastName(declared.Client()))
	if client == nil {
		return
	}
	for _, method := range declared.Methods {
		fn := rpc.MethodOf(client.Type(), method.GoName)
		if fn == nil || fn.Pkg() != u.pass.Pkg || rpc.IsClientCall(fn.Signature()) {
			continue
		}
		summary := u.uniform(fn.Signature(), flow.Set{{}, {Kind: flow.Downstream, Family: declared.Family, Name: u.key(fn)}})
		u.summaries[fn] = summary
		u.pass.ExportObjectFact(fn, &summaryFact{*summary})
	}
}

// uniform returns a summary in which each result that we follow has these origins.
func (u *unit) uniform(sig *types.Signature, origins flow.Set) *flow.Summary {
	summary := &flow.Summary{Results: make([]flow.Result, sig.Results().Len())}
	for i := range summary.Results {
		summary.Results[i].Reads.Sources = flow.Other
		if u.tracked(sig.Results().At(i).Type()) {
			summary.Results[i].Origins = origins
		}
	}
	return summary
}

// exportOpaque covers a dependency that can reach a status but builds none. It may pass one on, so no signature tells.
func (u *unit) exportOpaque() {
	opaque := flow.Unknown("package " + u.pass.Pkg.Name())
	for _, object := range u.exported() {
		sig, isFunc := object.Type().Underlying().(*types.Signature)
		switch {
		case u.summaries[object] != nil || u.knownByShape(object):
		case isFunc && u.returnsTracked(sig) && !rpc.IsClientCall(sig):
			u.pass.ExportObjectFact(object, &summaryFact{*u.uniform(sig, opaque)})
		case !isFunc && u.tracked(object.Type()):
			u.pass.ExportObjectFact(object, &summaryFact{flow.Summary{Results: []flow.Result{{Origins: opaque}}}})
		}
	}
}

// exported returns the functions, concrete methods and variables that other packages can refer to.
func (u *unit) exported() []types.Object {
	var objects []types.Object
	scope := u.pass.Pkg.Scope()
	for _, name := range scope.Names() {
		switch object := scope.Lookup(name).(type) {
		case *types.Func, *types.Var:
			if object.Exported() {
				objects = append(objects, object)
			}
		case *types.TypeName:
			if named, ok := object.Type().(*types.Named); ok && !object.IsAlias() {
				for method := range named.Methods() {
					if method.Exported() {
						objects = append(objects, method)
					}
				}
			}
		}
	}
	return objects
}

func (u *unit) exportSummaries() {
	for _, object := range u.exported() {
		var summary *flow.Summary
		switch object := object.(type) {
		case *types.Var:
			summary = u.variable(object)
		case *types.Func:
			if f := u.functionOf(object); f != nil {
				summary = f.complete()
			} else if !u.knownByShape(object) && u.returnsTracked(object.Signature()) {
				summary = u.uniform(object.Signature(), flow.Unknown("a function with no body"))
			}
		}
		if summary != nil {
			u.pass.ExportObjectFact(object, &summaryFact{*summary})
		}
	}
}

// complete returns all that importers need to know about the function, or nil if its signature says as much.
func (f *function) complete() *flow.Summary {
	u, sig := f.unit, f.Signature
	summary := *f.blankSummary()
	summary.Predicate = f.predicate()
	telling := summary.Predicate != nil
	if u.returnsTracked(sig) || slices.ContainsFunc(f.Params, func(p *ssa.Parameter) bool { return u.isCellType(p.Type()) }) {
		solved := f.summarize()
		copy(summary.Results, solved.Results)
		summary.Outs, telling = solved.Outs, true
	}
	if u.out.Own {
		summary.ChecksText, summary.ChecksCode = f.checks()
	} else {
		for i := range summary.Results {
			summary.Results[i].Origins = summary.Results[i].Origins.Outlined()
		}
	}
	for i := range summary.Results {
		result := &summary.Results[i]
		if f.wires(i) {
			result.Chain, telling = f.resultChain(i), true
		}
	}
	telling = telling || summary.ChecksText|summary.ChecksCode != 0
	if !telling && (sig.Recv() != nil || !u.out.Own) {
		return nil
	}
	for i := range summary.Results {
		summary.Results[i].Reads = f.resultReads(i)
		telling = telling || summary.Results[i].Reads.Sources != 0
	}
	if !telling {
		return nil
	}
	return &summary
}

// imported returns the summary of another package's object, or of a client's method, or nil.
func (u *unit) imported(object types.Object) *flow.Summary {
	summary, ok := u.summaries[object]
	if ok || object.Pkg() == nil || object.Pkg() == u.pass.Pkg {
		return summary
	}
	if fact := new(summaryFact); u.pass.ImportObjectFact(object, fact) {
		summary = &fact.Summary
	}
	u.summaries[object] = summary
	return summary
}

func (u *unit) key(object types.Object) string {
	key, ok := u.keys[object]
	if !ok {
		key = rpc.Key(object)
		u.keys[object] = key
	}
	return key
}
