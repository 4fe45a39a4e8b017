package lint

import (
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/packed"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

// outcome is a rule.Outcome with its code packed, which a run whose findings are in the cache never unpacks.
type outcome struct {
	*rule.Outcome
	Packed *packed.Package
}

// packing returns an analyzer whose result is that of another, as an *outcome.
func packing(inner *analysis.Analyzer) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "pack",
		Doc:        "pack the code of a package",
		Requires:   []*analysis.Analyzer{inner},
		ResultType: reflect.TypeFor[*outcome](),
		Run: func(pass *analysis.Pass) (any, error) {
			made := &outcome{Outcome: pass.ResultOf[inner].(*rule.Outcome)}
			if made.Code != nil {
				made.Packed, made.Code = packed.Pack(made.Code), nil
			}
			return made, nil
		},
	}
}
