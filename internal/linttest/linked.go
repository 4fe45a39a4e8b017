package linttest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// Loaded is some packages and their test variants as plain data, with the means to read their dependencies.
// It is not safe for concurrent use.
type Loaded struct {
	packages []load.Package[rule.Outcome]
	view     flow.View
}

// Load extracts packages of the module in dir, as the command does. It is slow, so load once and Link each tree.
func Load(t *testing.T, dir string, patterns ...string) Loaded {
	t.Helper()
	packages, dependencies, err := load.Open[rule.Outcome](t.Context(), load.Config{
		Dir: dir, Patterns: patterns, Tests: true, OnDemand: true, NoCache: true,
		Analyzer: rule.Extractor(nil, settings.NewSource(settings.Settings{}).For),
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range packages {
		if pkg.Result == nil || len(pkg.Errors) > 0 {
			t.Fatalf("%s was not analysed: %q", pkg.ID, pkg.Errors)
		}
	}
	return Loaded{packages, flow.View{Whole: true, Read: dependencies.Read, Reaches: dependencies.Reaches, Imports: dependencies.Imports}}
}

// Linked is a tree of packages, solved as though it were a whole module.
type Linked struct {
	*rule.Analysis
	Settings *settings.Effective
	dir      string
}

// Link solves the packages under dir with the loaded packages that lie outside its parent, such as stubs.
// The sibling trees of dir are other programs, and are left out.
func (l Loaded) Link(t *testing.T, dir string, overlay analyzers.Settings) Linked {
	t.Helper()
	with, err := settings.NewSource(overlay).For(dir)
	if err != nil {
		t.Fatal(err)
	}
	view, found := l.view, false
	for _, pkg := range l.packages {
		found = found || within(pkg.Dir, dir)
		if pkg.Result.Code != nil && (within(pkg.Dir, dir) || !within(pkg.Dir, filepath.Dir(dir))) {
			view.Packages = append(view.Packages, pkg.Result.Code)
		}
	}
	if !found {
		t.Fatalf("no package was loaded under %s", dir)
	}
	return Linked{rule.Analyse(solve.New(view)), with, dir}
}

func within(path, dir string) bool {
	return strings.HasPrefix(path+string(filepath.Separator), dir+string(filepath.Separator))
}

// Findings returns what the flow policies report in the tree.
func (l Linked) Findings() []report.Finding {
	return slices.DeleteFunc(l.Judge(analyzers.Definitions(), l.Settings), func(f report.Finding) bool { return !within(f.At.Start.File, l.dir) })
}

// Contract returns the contract of one of the tree's handlers, named as Type.Method.
func (l Linked) Contract(t *testing.T, handler string) api.Contract {
	t.Helper()
	for _, entry := range l.Entries {
		if strings.HasSuffix(entry.Func.Key, "."+handler) && within(entry.Func.At.File, l.dir) {
			return l.Analysis.Contract(entry, l.Settings)
		}
	}
	t.Fatalf("%s has no contract", handler)
	return api.Contract{}
}

// Codes returns the codes of a contract, in its order.
func Codes(contract api.Contract) []catalog.Code {
	var sent []catalog.Code
	for _, code := range contract.Codes {
		sent = append(sent, code.Code)
	}
	return sent
}
