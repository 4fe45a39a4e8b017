package check

import (
	"path/filepath"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/errflow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Alone returns the analyzer for use without the suite: on, and with no rival for its findings.
func Alone(definition Definition) *analysis.Analyzer {
	return Suite([]Definition{definition}, settings.Settings{Enable: []string{definition.Name}})[0]
}

// Suite returns one analyzer for each definition. The result of each is its []report.Finding, before anything silences them.
func Suite(definitions []Definition, overlay settings.Settings) []*analysis.Analyzer {
	verdicts := verdictsAnalyzer(definitions, settings.NewSource(overlay))
	var analyzers []*analysis.Analyzer
	for _, definition := range definitions {
		analyzers = append(analyzers, &analysis.Analyzer{
			Name:       definition.Name,
			Doc:        definition.Summary,
			Requires:   []*analysis.Analyzer{verdicts},
			ResultType: reflect.TypeFor[[]report.Finding](),
			Run: func(pass *analysis.Pass) (any, error) {
				return definition.run(pass, pass.ResultOf[verdicts].(*judged)), nil
			},
		})
	}
	return analyzers
}

// judged is the work on a package that all analyzers share.
type judged struct {
	flow     *flow.Package
	settings *settings.Effective
	findings []report.Finding
}

func verdictsAnalyzer(definitions []Definition, from *settings.Source) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "verdicts",
		Doc:        "run the flow policies once and give each finding to one analyzer",
		Requires:   []*analysis.Analyzer{errflow.Analyzer},
		ResultType: reflect.TypeFor[*judged](),
		Run: func(pass *analysis.Pass) (any, error) {
			pkg := pass.ResultOf[errflow.Analyzer].(*flow.Package)
			if !pkg.Own || len(pass.Files) == 0 {
				return &judged{}, nil
			}
			with, err := from.For(filepath.Dir(source.At(pass.Fset, pass.Files[0].Package).File))
			if err != nil {
				return nil, err
			}
			return &judged{pkg, with, Judge(definitions, view.Alone(pkg, with.Translators), with)}, nil
		},
	}
}

func (d Definition) run(pass *analysis.Pass, shared *judged) []report.Finding {
	if shared.flow == nil || !d.On(shared.settings) {
		return nil
	}
	findings := slices.DeleteFunc(slices.Clone(shared.findings), func(f report.Finding) bool { return f.Analyzer() != d.Name })
	if d.Syntax != nil {
		findings = append(findings, d.enabled(d.Syntax(&Pass{pass, shared.flow, shared.settings}), shared.settings)...)
	}
	for _, finding := range findings {
		pass.Report(analysis.Diagnostic{
			Pos:      source.Locate(pass.Fset, pass.Files, finding.At.Start),
			End:      source.Locate(pass.Fset, pass.Files, finding.At.End),
			Category: finding.Rule,
			Message:  finding.Message + " (" + finding.Rule + ")",
		})
	}
	return findings
}
