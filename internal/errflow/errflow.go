// Package errflow is the one fact-exporting analyzer. It follows each error from where it is born to where it leaves a handler.
package errflow

import (
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Analyzer takes no settings, so there is one instance however the analyzers are combined. Its result is a *flow.Package.
var Analyzer = &analysis.Analyzer{
	Name:       "errflow",
	Doc:        "follow each error from where it is born to where it leaves a gRPC handler",
	Run:        func(pass *analysis.Pass) (any, error) { return run(pass), nil },
	ResultType: reflect.TypeFor[*flow.Package](),
	FactTypes:  []analysis.Fact{new(packageFact), new(summaryFact)},
}

// unit is the analysis of one package.
type unit struct {
	pass *analysis.Pass
	out  *flow.Package
	// reaches says that the package imports a status package, directly or not.
	reaches bool
	// services are those of the package and its direct imports, whose types it can name.
	services []service
	// unanalysed are the imports from the user's own module that have no facts, because they do not compile.
	unanalysed map[*types.Package]bool

	ssa       *ssa.Package
	functions []*function
	byValue   map[*ssa.Function]*function
	index
	// solving is the chain of functions whose summaries are being computed, and unsettled those that wait for one of them.
	solving, unsettled []*function

	sorts     map[types.Type]sort
	keys      map[types.Object]string
	summaries map[types.Object]*flow.Summary
	details   map[detailsKey]rpc.Details
}

func run(pass *analysis.Pass) *flow.Package {
	u := &unit{
		pass: pass, out: &flow.Package{Path: pass.Pkg.Path(), Own: isOwn(pass)},
		unanalysed: map[*types.Package]bool{}, byValue: map[*ssa.Function]*function{}, sorts: map[types.Type]sort{},
		keys: map[types.Object]string{}, summaries: map[types.Object]*flow.Summary{}, details: map[detailsKey]rpc.Details{},
	}
	imports := importPaths(pass.Pkg)
	u.reaches = u.importFacts() || rpc.MakesStatus(pass.Pkg.Path()) || slices.ContainsFunc(imports, rpc.MakesStatus)
	if !u.reaches && !u.out.Own {
		return u.out
	}
	u.exportPackage()
	switch {
	case NeedsBodies(pass.Pkg.Path(), u.out.Own, imports):
		u.build()
		u.findEntries()
		u.exportSummaries()
		if u.out.Own {
			u.record()
		}
	case !rpc.IsModelled(pass.Pkg.Path()):
		u.exportOpaque()
	}
	return u.out
}
