package rule

import (
	"fmt"
	"path/filepath"
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/errflow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Outcome is all that the suite makes of one package, as plain data. It is empty for a dependency.
type Outcome struct {
	Flow *flow.Package
	// Findings are those of the rules that are on, before anything silences them.
	Findings []report.Finding
	Files    []report.File
	// Problem says why the package could not be judged: bad settings, or a fault of ours.
	Problem string
}

// Collector returns the analyzer that runs every policy that is on. It reports nothing; its result is an *Outcome.
func Collector(definitions []Definition, settingsOf settings.Lookup) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "verdicts",
		Doc:        "run the policies once and give each finding to one analyzer",
		Requires:   []*analysis.Analyzer{errflow.Analyzer},
		ResultType: reflect.TypeFor[*Outcome](),
		Run: func(pass *analysis.Pass) (any, error) {
			pkg := pass.ResultOf[errflow.Analyzer].(*flow.Package)
			if !pkg.Own || len(pass.Files) == 0 {
				return &Outcome{}, nil
			}
			findings, err := collect(pass, definitions, pkg, settingsOf)
			outcome := &Outcome{Flow: pkg, Findings: findings, Files: report.Describe(pass)}
			if err != nil {
				outcome.Problem = err.Error()
			}
			return outcome, nil
		},
	}
}

func collect(pass *analysis.Pass, definitions []Definition, pkg *flow.Package, settingsOf settings.Lookup) (findings []report.Finding, err error) {
	defer Recover(pass.Pkg.Path(), &err)
	with, err := settingsOf(packageDir(pass))
	if err != nil {
		return nil, err
	}
	findings = Judge(definitions, view.Alone(pkg, with.Translators), with)
	for _, definition := range definitions {
		if definition.Syntax != nil && definition.On(with) {
			findings = append(findings, definition.enabled(definition.Syntax(&Pass{pass, pkg, with}), with)...)
		}
	}
	return findings, nil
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
