package rule

import (
	"errors"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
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
	findings    []report.Finding
	problem     string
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
			outcome := pass.ResultOf[collector].(*Outcome)
			result := &presented{findings: outcome.Findings, problem: outcome.Problem}
			if len(outcome.Findings) == 0 {
				return result, nil
			}
			with, err := settingsOf(packageDir(pass))
			if err != nil {
				return nil, err
			}
			filter := report.Filter{Files: outcome.Files, Settings: with}
			findings := report.Sort(filter.Keep(outcome.Findings))
			var nolinted []report.Finding
			if keepNolint {
				nolinted = report.Sort(filter.Nolinted(outcome.Findings))
			}
			if with.Baseline != "" {
				if findings, err = unlisted(pass, findings, with.Baseline); err != nil {
					result.problem = err.Error()
				}
			}
			result.diagnostics = Diagnostics(pass, findings, nolinted)
			return result, nil
		},
	}
}

// unlisted drops the findings that the baseline lists.
func unlisted(pass *analysis.Pass, findings []report.Finding, name string) ([]report.Finding, error) {
	accepted, err := baseline.Read(name)
	for i := range findings {
		findings[i].Package = pass.Pkg.Path()
		if source.IsTest(findings[i].At.Start.File) {
			findings[i].Package = strings.TrimSuffix(pass.Pkg.Path(), "_test") + "_test"
		}
	}
	fresh, _ := accepted.Subtract(findings, nil)
	return fresh, err
}

// Diagnostics converts findings in the files of a pass, of which it reads Fset and Files alone.
// The nolinted get no fix: golangci-lint drops them, and the others' edits of the imports must not count on them.
func Diagnostics(pass *analysis.Pass, findings, nolinted []report.Finding) []analysis.Diagnostic {
	var diagnostics []analysis.Diagnostic
	fixes := fix.Suggest(pass, findings)
	for _, finding := range report.Sort(slices.Concat(findings, nolinted)) {
		diagnostics = append(diagnostics, diagnostic(pass, finding, fixes[finding.Fix]))
	}
	return diagnostics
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
	if p.problem != "" && !p.problemTold.Swap(true) {
		return nil, errors.New(p.problem)
	}
	for _, diagnostic := range p.diagnostics {
		if report.Covers(analyzer, diagnostic.Category) {
			pass.Report(diagnostic)
		}
	}
	return slices.DeleteFunc(slices.Clone(p.findings), func(f report.Finding) bool { return f.Analyzer() != analyzer }), nil
}
