package rule

import (
	"errors"
	"go/token"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Alone returns the analyzer for use without the suite: on, and with no rival for its findings.
func Alone(definition Definition) *analysis.Analyzer {
	from := settings.NewSource(settings.Settings{Only: []string{definition.Name}})
	return suite([]Definition{definition}, from.For, false)[0]
}

// Suite returns one analyzer for each definition. The result of each is its []report.Finding, before anything silences them.
func Suite(definitions []Definition, overlay settings.Settings) []*analysis.Analyzer {
	return suite(definitions, settings.NewSource(overlay, Names(definitions)...).For, false)
}

// HostedSuite is Suite for golangci-lint, which applies //nolint itself.
func HostedSuite(definitions []Definition, overlay settings.Settings) []*analysis.Analyzer {
	return suite(definitions, settings.NewSource(overlay, Names(definitions)...).For, true)
}

// LateSuite is Suite for go vet, whose flags are parsed only after the analyzers exist.
func LateSuite(definitions []Definition, overlay func() settings.Settings) []*analysis.Analyzer {
	from := sync.OnceValue(func() *settings.Source { return settings.NewSource(overlay(), Names(definitions)...) })
	return suite(definitions, func(dir string) (*settings.Effective, error) { return from().For(dir) }, false)
}

func suite(definitions []Definition, settingsOf settings.Lookup, keepNolint bool) []*analysis.Analyzer {
	shared := presenter(Collector(definitions, settingsOf), settingsOf, keepNolint)
	var analyzers []*analysis.Analyzer
	for _, definition := range definitions {
		analyzers = append(analyzers, &analysis.Analyzer{
			Name:       definition.Name,
			Doc:        definition.Summary,
			Requires:   []*analysis.Analyzer{shared},
			ResultType: reflect.TypeFor[[]report.Finding](),
			Run: func(pass *analysis.Pass) (any, error) {
				return pass.ResultOf[shared].(*presented).report(pass, definition.Name)
			},
		})
	}
	return analyzers
}

// presented is a package's outcome as diagnostics. All analyzers share it, because their fixes share the imports.
type presented struct {
	*Outcome
	diagnostics []analysis.Diagnostic
	problemTold atomic.Bool
}

func presenter(collector *analysis.Analyzer, settingsOf settings.Lookup, keepNolint bool) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "present",
		Doc:        "drop the findings that are silenced, and turn the others into diagnostics",
		Requires:   []*analysis.Analyzer{collector},
		ResultType: reflect.TypeFor[*presented](),
		Run: func(pass *analysis.Pass) (any, error) {
			result := &presented{Outcome: pass.ResultOf[collector].(*Outcome)}
			if len(result.Findings) == 0 {
				return result, nil
			}
			with, err := settingsOf(packageDir(pass))
			if err != nil {
				return nil, err
			}
			filter := report.Filter{Files: result.Files, Settings: with}
			fixes := fix.Suggest(pass, report.Sort(filter.Keep(result.Findings)))
			filter.KeepNolint = keepNolint
			for _, finding := range report.Sort(filter.Keep(result.Findings)) {
				result.diagnostics = append(result.diagnostics, diagnostic(pass, finding, fixes[finding.Fix]))
			}
			return result, nil
		},
	}
}

func diagnostic(pass *analysis.Pass, finding report.Finding, fixes []analysis.SuggestedFix) analysis.Diagnostic {
	start := source.Locate(pass.Fset, pass.Files, finding.At.Start)
	end := source.Locate(pass.Fset, pass.Files, finding.At.End)
	if end < start || pass.Fset.File(end) != pass.Fset.File(start) {
		end = token.NoPos
	}
	return analysis.Diagnostic{Pos: start, End: end, Category: finding.Rule, Message: finding.Text(), SuggestedFixes: fixes}
}

func (p *presented) report(pass *analysis.Pass, analyzer string) ([]report.Finding, error) {
	if p.Problem != "" && !p.problemTold.Swap(true) {
		return nil, errors.New(p.Problem)
	}
	for _, diagnostic := range p.diagnostics {
		if report.Covers(analyzer, diagnostic.Category) {
			pass.Report(diagnostic)
		}
	}
	return slices.DeleteFunc(slices.Clone(p.Findings), func(f report.Finding) bool { return f.Analyzer() != analyzer }), nil
}
