package plugin

import (
	"errors"
	"path/filepath"
	"reflect"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/whole"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// answers holds those of one run.
type answers struct {
	mu    sync.Mutex
	known map[whole.Question]*whole.Answer
}

func (a *answers) once(question whole.Question, analyse func() *whole.Answer) *whole.Answer {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.known[question] == nil {
		a.known[question] = analyse()
	}
	return a.known[question]
}

// linked returns analyzers that report what the analysis of the whole module found. They have no facts, so none runs on a dependency.
func linked(driver whole.Driver) []*analysis.Analyzer {
	lookUp := &analysis.Analyzer{
		Name:       "grpcstatuslint",
		Doc:        "look up the package's findings in those of its module",
		ResultType: reflect.TypeFor[[]analysis.Diagnostic](),
		Run:        func(pass *analysis.Pass) (any, error) { return diagnostics(pass, driver) },
	}
	analyzers := []*analysis.Analyzer{lookUp}
	for _, definition := range rule.WithHygiene(driver.Definitions) {
		analyzers = append(analyzers, &analysis.Analyzer{
			Name: definition.Name, Doc: definition.Summary, Requires: []*analysis.Analyzer{lookUp},
			Run: func(pass *analysis.Pass) (any, error) {
				for _, diagnostic := range pass.ResultOf[lookUp].([]analysis.Diagnostic) {
					if report.Covers(definition.Name, diagnostic.Category) {
						pass.Report(diagnostic)
					}
				}
				return nil, nil
			},
		})
	}
	return analyzers
}

func diagnostics(pass *analysis.Pass, driver whole.Driver) (found []analysis.Diagnostic, err error) {
	defer rule.Recover(pass.Pkg.Path(), &err)
	var files []string
	for _, file := range pass.Files {
		// The helper files that cgo adds lie in the build cache.
		if name := source.At(pass.Fset, file.Package).File; filepath.Ext(name) == ".go" && !strings.HasPrefix(filepath.Base(name), "_") {
			files = append(files, name)
		}
	}
	if isDependency := pass.Module != nil && pass.Module.Version != ""; isDependency || len(files) == 0 {
		return nil, nil
	}
	answer, err := driver.Package(files)
	if unchecked, ok := errors.AsType[*whole.UncheckedError](err); ok {
		// An error would end the run of every other linter too.
		pass.Reportf(pass.Files[0].Package, "this package is not checked, as %v; set build-tags, or link: false, in the plugin's settings", unchecked)
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return rule.Diagnostics(pass, answer.Findings, answer.Nolinted), nil
}
