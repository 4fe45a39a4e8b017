// Package errflow is the one fact-exporting analyzer. It follows each error from where it is born to where it leaves a handler.
package errflow

import (
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
)

// Analyzer takes no settings, so there is one instance however the analyzers are combined. Its result is a *flow.Package.
var Analyzer = &analysis.Analyzer{
	Name:       "errflow",
	Doc:        "follow each error from where it is born to where it leaves a gRPC handler",
	Run:        run,
	ResultType: reflect.TypeFor[*flow.Package](),
	FactTypes:  []analysis.Fact{new(packageFact)},
}

type packageFact struct{ Reaches bool }

func (*packageFact) AFact() {}

func run(pass *analysis.Pass) (any, error) {
	return &flow.Package{Path: pass.Pkg.Path(), Own: isOwn(pass)}, nil
}
