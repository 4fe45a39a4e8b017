package main

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/bench/service"
)

func TestMeasuresAModuleAndLeavesItAlone(t *testing.T) {
	dir := t.TempDir()
	if err := service.Write(dir, filepath.Join(checkout, "testdata"), service.Size{Packages: 2, Handlers: 2, Branches: 4, Cases: 2, Implementations: 2, Depth: 2}); err != nil {
		t.Fatal(err)
	}
	var table, log strings.Builder
	if err := run(t.Context(), []string{"-only=warm,edit,lsp", "-runs=1", dir}, &table, &log); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"Nothing changed", "A print added", "An error added", "A print added, in the language server", "An error added, in the language server"} {
		if !regexp.MustCompile(`\| ` + name + ` \| [\d.]+ s, \d+ MB \| go list: [\d.]+ s, \d+ MB \| [\d.]+× \|`).MatchString(table.String()) {
			t.Errorf("no row %q in\n%s", name, &table)
		}
	}
	edited := filepath.Join("handler0", "handler.go")
	if !strings.Contains(log.String(), "editing "+edited) {
		t.Errorf("did not edit %s:\n%s", edited, &log)
	}
	if src, err := os.ReadFile(filepath.Join(dir, edited)); err != nil || strings.Contains(string(src), "A comment") {
		t.Errorf("the module itself was edited: %v", err)
	}
}

func TestRatiosAreMediansOfPairs(t *testing.T) {
	got := measurement{
		row:            row{name: "Run", against: "other"},
		ourCosts:       []cost{{1, 2, 40}, {9, 2, 50}, {2, 2, 60}},
		referenceCosts: []cost{{4, 1, 100}, {10, 1, 100}, {4, 1, 100}},
	}.String()
	const want = "| Run | 2.00 s, 50 MB | other: 4.00 s, 100 MB | 0.50× | 2.00× | 0.50× |"
	if got != want {
		t.Errorf(" got %s\nwant %s", got, want)
	}
}

func TestAFailedRunIsNotMeasured(t *testing.T) {
	b := &bench{ctx: t.Context()}
	if _, err := b.time(job{args: []string{"go", "nonsense"}, findings: true}); err == nil || !strings.Contains(err.Error(), "unknown command") {
		t.Errorf("got %v", err)
	}
}

func TestBadCalls(t *testing.T) {
	for want, args := range map[string][]string{
		"name the folder":  {},
		`"hot" is none of`: {"-only=hot", "."},
		"at least 1":       {"-runs=0", "."},
	} {
		if err := run(t.Context(), args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", args, err, want)
		}
	}
}
