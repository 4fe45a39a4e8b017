package rule_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// TestWholeModule loads the fixtures once. Each folder of testdata/src/link is then joined as a module of its own.
func TestWholeModule(t *testing.T) {
	t.Parallel()
	module := linttest.Dir(t)
	trees := fixtures{
		root:   filepath.Join(module, "src", "link"),
		loaded: linttest.Load(t, module, "./src/link/...", "./src/shopv1/...", "./src/depot/...", "./src/support/orderdb"),
	}
	t.Run("findings", trees.testFindings)
	t.Run("impossible-code is opt-in", trees.testImpossibleCodeIsOptIn)
	t.Run("translators", trees.testTranslators)
	t.Run("the trace shows where a code is chosen", trees.testChosenCode)
	t.Run("errors that are told apart by their text are accounted for", trees.testUndecided)
	t.Run("so is a table that is filled at run time", trees.testUnreadTable)
	t.Run("a fix keeps a library's former path", trees.testFormerPath)
	t.Run("wiring", trees.testWiring)
	t.Run("contracts", trees.testContracts)
	t.Run("contract details", trees.testContractDetails)
	t.Run("roundabout ways", trees.testRoundabout)
}

type fixtures struct {
	root   string
	loaded linttest.Loaded
}

func (f fixtures) link(t *testing.T, tree string, enable ...string) linttest.Linked {
	t.Helper()
	return f.loaded.Link(t, filepath.Join(f.root, tree), analyzers.Settings{Enable: enable})
}

func (f fixtures) testFindings(t *testing.T) {
	trees, err := os.ReadDir(f.root)
	if err != nil {
		t.Fatal(err)
	}
	for _, tree := range trees {
		t.Run(tree.Name(), func(t *testing.T) {
			findings := f.link(t, tree.Name(), "clientcheck/impossible-code").Findings()
			linttest.CheckWants(t, filepath.Join(f.root, tree.Name()), findings)
		})
	}
}

func (f fixtures) testImpossibleCodeIsOptIn(t *testing.T) {
	for _, finding := range f.link(t, "contracts", "clientcheck").Findings() {
		t.Errorf("%s: unexpected finding: %s", finding.At.Start.Short(), finding.Text())
	}
}

func (f fixtures) testChosenCode(t *testing.T) {
	findings := f.link(t, "chosen").Findings()
	if len(findings) != 1 {
		t.Fatalf("got %v, want one finding", findings)
	}
	trace := findings[0].Trace
	i := slices.IndexFunc(trace, func(step report.Step) bool { return strings.Contains(step.Note, "the code is chosen") })
	if i < 0 {
		t.Fatalf("no step of %v chooses the code", trace)
	}
	if line := linttest.Lines(t, trace[i].At.File)[trace[i].At.Line-1]; !strings.Contains(line, "codes.NotFound") {
		t.Errorf("the code is said to be chosen at %q", line)
	}
}

func (f fixtures) testTranslators(t *testing.T) {
	if got := f.link(t, "notranslator").Translators(); len(got) != 0 {
		t.Errorf("an interceptor that only logs is declared: %+v", got)
	}
	got := f.link(t, "catchall").Translators()
	if len(got) != 1 {
		t.Fatalf("got %+v, want the one translator that is installed", got)
	}
	if want := "example.com/fixtures/src/link/catchall/edge.Translate"; got[0].Name != want {
		t.Errorf("the name is %q, want %q", got[0].Name, want)
	}
	if want := []string{"example.com/fixtures/src/support/orderdb.ErrNotFound"}; !slices.Equal(got[0].Handles, want) {
		t.Errorf("it handles %q, want %q", got[0].Handles, want)
	}
	if !strings.EqualFold(got[0].Fallback, "Internal") {
		t.Errorf("the fallback is %q, want Internal", got[0].Fallback)
	}
}

func (f fixtures) testUndecided(t *testing.T) {
	linked := f.link(t, "textchain")
	for handler, want := range map[string]string{"server.GetOrder": "depends on textchain.byText", "server.Pay": "test of their text", "server.DeleteOrder": ""} {
		contract := linked.Contract(t, handler)
		coverage := api.Cover([]api.Contract{contract})
		isNamed := slices.ContainsFunc(coverage.Gaps, func(gap api.SharedGap) bool { return strings.Contains(gap.Reason, want) })
		if isUndecided := want != ""; coverage.Followed != 1 || (coverage.Undecided == 1) != isUndecided || isNamed != isUndecided {
			t.Errorf("%s has the coverage %+v, want it followed, and undecided for %q", handler, coverage, want)
		}
	}
}

func (f fixtures) testUnreadTable(t *testing.T) {
	coverage := api.Cover([]api.Contract{f.link(t, "registered").Contract(t, "server.GetOrder")})
	if coverage.Undecided != 1 || !strings.Contains(coverage.Gaps[0].Reason, "which errors are given this code") {
		t.Errorf("got the coverage %+v, want it undecided in the mapper", coverage)
	}
}

func (f fixtures) testFormerPath(t *testing.T) {
	findings, want := f.link(t, "formerconnect").Findings(), report.Qualified("github.com/bufbuild/connect-go", "CodeInvalidArgument")
	if len(findings) != 1 || findings[0].Fix == nil || findings[0].Fix.Edits[0].Text != want {
		t.Errorf("got %+v, want one fix to %q", findings, want)
	}
}
