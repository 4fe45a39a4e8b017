package link_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// TestLink loads the fixtures once. Each folder of testdata/src/link is then joined as a module of its own.
func TestLink(t *testing.T) {
	t.Parallel()
	module := linttest.Dir(t)
	trees := fixtures{
		root:   filepath.Join(module, "src", "link"),
		loaded: linttest.Load(t, module, "./src/link/...", "./src/shopv1/...", "./src/depot/...", "./src/support/orderdb"),
	}
	t.Run("findings", trees.testFindings)
	t.Run("without the link step", trees.testAlone)
	t.Run("impossible-code is opt-in", trees.testImpossibleCodeIsOptIn)
	t.Run("translators", trees.testTranslators)
	t.Run("the trace shows where a code is chosen", trees.testChosenCode)
	t.Run("wiring", trees.testWiring)
	t.Run("contracts", trees.testContracts)
	t.Run("contract details", trees.testContractDetails)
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

// testAlone shows that the fixtures need the link step: of the first tree's faults a package alone
// sees only the errors that the handlers format themselves, and in the others it sees false ones.
func (f fixtures) testAlone(t *testing.T) {
	for tree, want := range map[string]int{"interfaces": 2, "decorator": 3, "unknownwiring": 1} {
		linked := f.link(t, tree)
		var plain []report.Finding
		for _, pkg := range linked.Packages {
			for _, finding := range rule.Judge(analyzers.Definitions(), view.Alone(pkg.Result, nil), linked.Settings) {
				if finding.Rule == "unknownuse/plain-error" {
					plain = append(plain, finding)
				}
			}
		}
		if len(plain) != want {
			t.Errorf("%s has %d plain errors, want %d: %v", tree, len(plain), want, plain)
		}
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
	if got := f.link(t, "notranslator").Module.Translators(); len(got) != 0 {
		t.Errorf("an interceptor that only logs is declared: %+v", got)
	}
	got := f.link(t, "catchall").Module.Translators()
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
