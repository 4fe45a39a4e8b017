package extract

import (
	"fmt"
	"go/ast"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Services finds the services that a package declares, and hands them on to importers. It reads no function body,
// so it is cheap to run on dependencies. Its result is an *Imported.
var Services = &analysis.Analyzer{
	Name:       "services",
	Doc:        "find the gRPC services that a package can see",
	Run:        func(pass *analysis.Pass) (any, error) { return findServices(pass), nil },
	ResultType: reflect.TypeFor[*Imported](),
	FactTypes:  []analysis.Fact{new(Imported)},
}

// Imported is what a package knows of gRPC, by itself or through its imports. As a fact it is read from direct
// imports only, since go vet passes it no further.
type Imported struct {
	// Reaches says that the package imports a status package, directly or not.
	Reaches  bool
	GRPC     string
	Services []rpc.Service
}

// AFact implements analysis.Fact.
func (*Imported) AFact() {}

func (i *Imported) String() string {
	return fmt.Sprintf("reaches=%t services=%d", i.Reaches, len(i.Services))
}

func findServices(pass *analysis.Pass) *Imported {
	found := &Imported{GRPC: rpc.GRPCVersion(pass.Pkg), Reaches: rpc.MakesStatus(pass.Pkg.Path())}
	for _, imported := range pass.Pkg.Imports() {
		var fact Imported
		pass.ImportPackageFact(imported, &fact)
		found.Reaches = found.Reaches || fact.Reaches || rpc.MakesStatus(imported.Path())
		found.GRPC, found.Services = max(found.GRPC, fact.GRPC), append(found.Services, fact.Services...)
	}
	if !found.Reaches {
		return found
	}
	declared := rpc.Services(pass.Pkg, pass.Files)
	if len(declared) > 0 {
		idempotent := rpc.IdempotentMethods(pass.Files)
		for _, service := range declared {
			for i, method := range service.Methods {
				service.Methods[i].Idempotent = method.Idempotent || slices.Contains(idempotent, service.FullName(method))
			}
		}
	}
	found.Services = append(found.Services, declared...)
	slices.SortFunc(found.Services, func(a, b rpc.Service) int { return strings.Compare(a.Interface, b.Interface) })
	found.Services = slices.CompactFunc(found.Services, func(a, b rpc.Service) bool { return a.Interface == b.Interface })
	exported := *found
	if !IsOwn(pass) {
		exported.Services = declared
	}
	pass.ExportPackageFact(&exported)
	return found
}

// SourceOf returns the package of a pass that requires Services, for a driver that puts the whole module in view.
// That driver meets a package with and without its tests, and needs the rest of it only once.
func SourceOf(pass *analysis.Pass) Source {
	from := wholeSource(pass)
	isTest := func(file *ast.File) bool { return source.IsTest(pass.Fset.File(file.Package).Name()) }
	from.TestsOnly = slices.ContainsFunc(pass.Files, isTest) && slices.ContainsFunc(pass.Files, func(file *ast.File) bool { return !isTest(file) })
	return from
}

func wholeSource(pass *analysis.Pass) Source {
	return Source{Fset: pass.Fset, Files: pass.Files, Pkg: pass.Pkg, Info: pass.TypesInfo, Own: IsOwn(pass), Imported: *pass.ResultOf[Services].(*Imported)}
}

// IsOwn reports whether the package is the user's own code, the same way under every driver.
func IsOwn(pass *analysis.Pass) bool {
	if pass.Module != nil && pass.Module.Path != "" {
		return pass.Module.Version == ""
	}
	// No module: the standard library, or a build system that has none.
	path := strings.TrimSuffix(pass.Pkg.Path(), "_test")
	return !rpc.IsModelled(path) && (!rpc.IsStandard(path) || slices.ContainsFunc(importPaths(pass.Pkg), rpc.MakesStatus))
}
