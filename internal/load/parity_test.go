package load_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
)

var (
	otherModule   = flag.String("module", "", "the folder of a module on which to compare the runner with the stock checker")
	otherPatterns = flag.String("patterns", "./...", "the packages of -module")
)

func TestEqualsStockCheckerOnFixtures(t *testing.T) {
	compareWithStock(t, linttest.Dir(t), "./src/...")
}

func TestEqualsStockCheckerOnModule(t *testing.T) {
	if *otherModule == "" {
		t.Skip("no -module")
	}
	compareWithStock(t, *otherModule, strings.Fields(*otherPatterns)...)
}

// compareWithStock takes each way to a result: from source, from the cache, and from the stored types of the imports.
func compareWithStock(t *testing.T, dir string, patterns ...string) {
	p := &project{t: t, config: load.Config{Dir: dir, Patterns: patterns, Tests: true, WholeModule: true}}
	p.emptyCache()
	want := unworded(p.stock())
	t.Logf("%d packages", len(want))

	got, _ := p.run()
	assertSame(t, "with an empty cache", unworded(got), want)
	got, _ = p.run()
	assertSame(t, "with a full cache", unworded(got), want)

	config := load.WithAllStoredTypes(new(watcher).configure(p.config))
	config.Salt = func(string) (string, error) { return "other settings", nil }
	got, err := load.Run[result](t.Context(), config)
	must(t, err)
	assertSame(t, "with stored types", unworded(got), want)
}

// unworded drops the errors, which each loader words in its own way. That a package failed still shows: it has no result.
func unworded(packages outcomes) outcomes {
	for i := range packages {
		packages[i].Errors = nil
	}
	return packages
}

func TestFactsCrossPackagesAndVariants(t *testing.T) {
	p := newShop(t)
	got, _ := p.run()
	assertClean(t, got)
	assertSame(t, "against the stock checker", got, p.stock())
	assertProbe(t, find(t, got, "handler"), "GetOrder [13 5]", "DeleteOrder [1]", "first [11]", "flush [member Flush]", "find [member Find]")
	assertProbe(t, find(t, got, "handler_test [handler.test]"), "fail [15]", "probe [13 5]")

	p.write("handler/more.go", "package handler\n")
	got, _ = p.run()
	assertSame(t, "with stored types", got, p.uncached())
}

func TestPatternsChooseTheRoots(t *testing.T) {
	p := newShop(t)
	p.config.Patterns = []string{"./orders"}
	for _, test := range []struct {
		whole bool
		want  string
	}{
		{false, "orders* store"},
		{true, "apart assets handler orders* side src/shopv1 store wire"},
	} {
		p.config.WholeModule = test.whole
		got, _ := p.run()
		var ids []string
		for _, pkg := range got {
			id := strings.TrimPrefix(pkg.ID, module+"/")
			if pkg.Root {
				id += "*"
			}
			ids = append(ids, id)
		}
		if list := strings.Join(ids, " "); list != test.want {
			t.Errorf("whole module %t: got %s, want %s", test.whole, list, test.want)
		}
	}
}

func TestTagsFromGOFLAGS(t *testing.T) {
	p := newShop(t)
	p.config.Env = []string{"GOFLAGS=-tags=pay"}
	got, _ := p.run()
	assertProbe(t, find(t, got, "handler"), "Pay")
}

func TestVendor(t *testing.T) {
	p := newShop(t)
	p.goCommand("mod", "vendor")
	must(t, os.RemoveAll(p.path("lib1")))
	got, _ := p.run()
	assertClean(t, got)
	assertProbe(t, find(t, got, "handler"), "DeleteOrder [1]")

	p.swap("vendor/example.com/lib/lib.go", "codes.Canceled", "codes.DataLoss")
	got, _ = p.run()
	assertProbe(t, find(t, got, "handler"), "DeleteOrder [15]")
}

func TestWorkspace(t *testing.T) {
	p := newShop(t)
	p.write("go.work", "go 1.26.0\n\nuse (\n\t.\n\t./lib2\n)\n")
	p.config.Patterns = []string{"./handler"}
	got, _ := p.run()
	assertProbe(t, find(t, got, "handler"), "DeleteOrder [2]")
	lib := find(t, got, "example.com/lib")
	assertProbe(t, lib, "Refuse [2]")
	if lib.Root {
		t.Error("the workspace's other module is a root")
	}

	p.config.Env = []string{"GOWORK=off"}
	got, _ = p.run()
	assertProbe(t, find(t, got, "handler"), "DeleteOrder [1]")
}
