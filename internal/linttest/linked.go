package linttest

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/errflow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/link"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Loaded is the flow analysis of some packages and their test variants.
type Loaded []load.Package[flow.Package]

// Load analyses packages of the module in dir. It is slow, so load once and Link each tree.
func Load(t *testing.T, dir string, patterns ...string) Loaded {
	t.Helper()
	loaded, err := load.Run[flow.Package](t.Context(), load.Config{
		Dir: dir, Patterns: patterns, Tests: true, Analyzer: errflow.Analyzer, NoCache: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range loaded {
		if pkg.Result == nil || len(pkg.Errors) > 0 {
			t.Fatalf("%s was not analysed: %q", pkg.ID, pkg.Errors)
		}
	}
	return loaded
}

// Linked is a tree of packages, joined as though it were a whole module.
type Linked struct {
	Module   *link.Module
	Packages Loaded
	Settings *settings.Effective
}

// Link joins the packages under dir with the loaded packages that lie outside its parent, such as stubs.
// The sibling trees of dir are other programs, and are left out.
func (l Loaded) Link(t *testing.T, dir string, overlay analyzers.Settings) Linked {
	t.Helper()
	with, err := settings.NewSource(overlay).For(dir)
	if err != nil {
		t.Fatal(err)
	}
	linked := Linked{Settings: with}
	var known []*flow.Package
	for _, pkg := range l {
		if within(pkg.Dir, dir) {
			linked.Packages = append(linked.Packages, pkg)
		}
		if within(pkg.Dir, dir) || !within(pkg.Dir, filepath.Dir(dir)) {
			known = append(known, pkg.Result)
		}
	}
	if len(linked.Packages) == 0 {
		t.Fatalf("no package was loaded under %s", dir)
	}
	linked.Module = link.Join(known)
	return linked
}

func within(path, dir string) bool {
	return strings.HasPrefix(path+string(filepath.Separator), dir+string(filepath.Separator))
}

// Findings returns the tree's findings, once each although test variants repeat files.
func (l Linked) Findings() []report.Finding {
	var findings []report.Finding
	for _, pkg := range l.Packages {
		for _, finding := range l.Module.Judge(analyzers.Definitions(), pkg.Result, l.Settings) {
			same := func(f report.Finding) bool { return f.At == finding.At && f.Text() == finding.Text() }
			if !slices.ContainsFunc(findings, same) {
				findings = append(findings, finding)
			}
		}
	}
	return findings
}

// Contract returns the contract of a handler, named as Type.Method.
func (l Linked) Contract(t *testing.T, handler string) link.Contract {
	t.Helper()
	for _, pkg := range l.Packages {
		for _, contract := range l.Module.Contracts(pkg.Result, l.Settings) {
			if strings.HasSuffix(contract.Handler, "."+handler) {
				return contract
			}
		}
	}
	t.Fatalf("%s has no contract", handler)
	return link.Contract{}
}

// Codes returns the codes of a contract, in its order.
func Codes(contract link.Contract) []catalog.Code {
	var sent []catalog.Code
	for _, code := range contract.Codes {
		sent = append(sent, code.Code)
	}
	return sent
}
