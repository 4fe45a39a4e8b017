package rule

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// Outcome is all that the suite makes of one package, as plain data. It is empty for a dependency.
type Outcome struct {
	// Code is the package for a driver that goes on to judge the whole module.
	Code *ir.Package
	// Findings are those of the rules that are on, before anything silences them.
	Findings []report.Finding
	Files    []report.File
	// Problem says why the package could not be judged: bad settings, or a fault of ours.
	Problem string
}

// Collector returns the analyzer that runs every policy that is on, over what facts bring into view of one package.
// It reports nothing; its result is an *Outcome.
func Collector(definitions []Definition, settingsOf settings.Lookup) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "verdicts",
		Doc:        "run the policies once and give each finding to one analyzer",
		Requires:   []*analysis.Analyzer{extract.Services, extract.InView},
		ResultType: reflect.TypeFor[*Outcome](),
		Run: func(pass *analysis.Pass) (any, error) {
			return collect(pass, definitions, settingsOf, func(outcome *Outcome, with *settings.Effective) {
				seen := pass.ResultOf[extract.InView].(*extract.Seen)
				solver := solve.New(flow.View{Packages: seen.Packages, Reaches: func(path string) bool { return slices.Contains(seen.Reaching, path) }})
				solver.Own = slices.DeleteFunc(solver.Own, func(fn *ir.Func) bool { return fn.Package != pass.Pkg.Path() })
				analysed := Analyse(solver)
				if outcome.Findings = analysed.Judge(definitions, with); len(with.Policy) > 0 {
					outcome.Findings = append(outcome.Findings, Enforce(definitions, analysed.Contracts(pass.Pkg.Path(), with), with)...)
				}
			}), nil
		},
	}
}

// Extractor is Collector for a driver that puts the whole module in view. It runs only the policies that read syntax,
// and leaves the package's code in the outcome.
func Extractor(definitions []Definition, settingsOf settings.Lookup) *analysis.Analyzer {
	embedded := &extract.Embedded{}
	return &analysis.Analyzer{
		Name:       "extract",
		Doc:        "reduce a package to plain data, and run the policies that read its syntax",
		Requires:   []*analysis.Analyzer{extract.Services},
		ResultType: reflect.TypeFor[*Outcome](),
		Run: func(pass *analysis.Pass) (any, error) {
			outcome := collect(pass, definitions, settingsOf, func(*Outcome, *settings.Effective) {})
			if extract.IsOwn(pass) {
				from := extract.SourceOf(pass)
				from.Embedded = embedded
				if outcome.Code = extract.Package(from); from.TestsOnly { // the driver may have left out the other files' bodies
					outcome.Files = slices.DeleteFunc(outcome.Files, func(file report.File) bool { return !source.IsTest(file.Name) })
					outcome.Findings = slices.DeleteFunc(outcome.Findings, func(found report.Finding) bool { return !source.IsTest(found.At.Start.File) })
				}
			}
			return outcome, nil
		},
	}
}

func collect(pass *analysis.Pass, definitions []Definition, settingsOf settings.Lookup, judge func(*Outcome, *settings.Effective)) *Outcome {
	if !extract.IsOwn(pass) || len(pass.Files) == 0 {
		return &Outcome{}
	}
	outcome := &Outcome{Files: report.Describe(pass)}
	err := func() (err error) {
		defer Recover(pass.Pkg.Path(), &err)
		with, err := settingsOf(packageDir(pass))
		if err != nil {
			return err
		}
		judge(outcome, with)
		syntax := &Pass{pass, pass.ResultOf[extract.Services].(*extract.Imported).Services, with}
		for _, definition := range definitions {
			if definition.Syntax != nil && definition.On(with) {
				outcome.Findings = append(outcome.Findings, definition.enabled(definition.Syntax(syntax), with)...)
			}
		}
		return nil
	}()
	if err != nil {
		outcome.Problem = err.Error()
	}
	return outcome
}

// packageDir passes over the helper files that cgo adds, which lie in the build cache.
func packageDir(pass *analysis.Pass) string {
	var name string
	for _, file := range pass.Files {
		name = source.At(pass.Fset, file.Package).File
		if base := filepath.Base(name); filepath.Ext(base) == ".go" && base[0] != '_' {
			break
		}
	}
	return filepath.Dir(name)
}

// Recover turns a panic of ours into an error about the work on subject. It must be deferred.
func Recover(subject string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s: internal error, please report it: %v", subject, cause)
		if os.Getenv("GRPCSTATUSLINT_DEBUG") != "" {
			debug.PrintStack()
		}
	}
}

// Names returns the name of every analyzer and rule that settings can mention.
func Names(definitions []Definition) []string {
	var names []string
	for _, definition := range WithHygiene(definitions) {
		names = append(names, definition.Name)
		for _, rule := range definition.Rules {
			names = append(names, rule.ID)
		}
	}
	return names
}
