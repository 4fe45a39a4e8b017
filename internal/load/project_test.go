package load_test

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/txtar"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

const module = "example.com/fixtures"

type outcomes = []load.Package[result]

// project is a module in a temporary folder, with a cache of its own.
type project struct {
	t      *testing.T
	config load.Config
	cache  string
	// linking is for the watcher.
	linking bool
}

// newProject returns a module that has only the fixtures' requirements, and the files of an archive.
func newProject(t *testing.T, archive string) *project {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	p := &project{t: t, config: load.Config{Dir: filepath.Join(dir, "my café"), Patterns: []string{"./..."}, Tests: true, WholeModule: true}}
	p.emptyCache()
	p.copyFixtures("go.mod", "go.sum")
	for _, file := range txtar.Parse([]byte(archive)).Files {
		p.write(file.Name, string(file.Data))
	}
	return p
}

// newShop returns the project of testdata/shop.txtar.
func newShop(t *testing.T) *project {
	t.Helper()
	archive, err := os.ReadFile("testdata/shop.txtar")
	must(t, err)
	p := newProject(t, string(archive))
	p.copyFixtures("src/shopv1/shop.pb.go", "src/shopv1/shop_grpc.pb.go")
	p.write("go.mod", p.read("go.mod")+"\nrequire example.com/lib v1.0.0\n\nreplace example.com/lib => ./lib1\n")
	return p
}

func (p *project) emptyCache() {
	p.cache = p.t.TempDir()
	p.t.Setenv(store.Variable, p.cache)
}

func (p *project) copyFixtures(names ...string) {
	dir := linttest.Dir(p.t)
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		must(p.t, err)
		p.write(name, string(data))
	}
}

func (p *project) path(name string) string { return filepath.Join(p.config.Dir, name) }

func (p *project) read(name string) string {
	data, err := os.ReadFile(p.path(name))
	must(p.t, err)
	return string(data)
}

func (p *project) write(name, text string) {
	must(p.t, os.MkdirAll(filepath.Dir(p.path(name)), 0o750))
	must(p.t, os.WriteFile(p.path(name), []byte(text), 0o600))
}

// swap puts b for a, or else a for b. It keeps the file's time.
func (p *project) swap(name, a, b string) {
	p.t.Helper()
	before, err := os.Stat(p.path(name))
	must(p.t, err)
	text := p.read(name)
	if !strings.Contains(text, a) {
		a, b = b, a
	}
	if !strings.Contains(text, a) {
		p.t.Fatalf("%s holds neither %q nor %q", name, a, b)
	}
	p.write(name, strings.Replace(text, a, b, 1))
	must(p.t, os.Chtimes(p.path(name), before.ModTime(), before.ModTime()))
}

func (p *project) goCommand(args ...string) {
	p.t.Helper()
	cmd := exec.CommandContext(p.t.Context(), "go", args...)
	cmd.Dir = p.config.Dir
	if out, err := cmd.CombinedOutput(); err != nil {
		p.t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out)
	}
}

// run returns the outcomes, and the own packages that did not come from the cache.
func (p *project) run() (outcomes, []string) {
	p.t.Helper()
	w := &watcher{linking: p.linking}
	got, err := load.Run[result](p.t.Context(), w.configure(p.config))
	must(p.t, err)
	slices.Sort(w.analysed)
	return got, slices.Compact(w.analysed)
}

func (p *project) uncached() outcomes {
	p.t.Helper()
	without := *p
	without.config.NoCache = true
	got, _ := without.run()
	return got
}

// stock returns the oracle's outcomes. Under -race, where the stock checker takes minutes and only our code is in
// question, a run without a cache stands in for it.
func (p *project) stock() outcomes {
	p.t.Helper()
	if underRace {
		return p.uncached()
	}
	got, err := stockRun[result](p.t.Context(), new(watcher).configure(p.config))
	must(p.t, err)
	// gob does not tell an empty slice from none.
	var wire bytes.Buffer
	var decoded outcomes
	must(p.t, gob.NewEncoder(&wire).Encode(got))
	must(p.t, gob.NewDecoder(&wire).Decode(&decoded))
	return decoded
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func render(t *testing.T, packages outcomes) []byte {
	t.Helper()
	text, err := json.MarshalIndent(packages, "", " ")
	must(t, err)
	return append(text, '\n')
}

func assertSame(t *testing.T, when string, got, want outcomes) {
	t.Helper()
	if difference := diff.Diff("want", render(t, want), "got", render(t, got)); len(difference) > 0 {
		t.Fatalf("%s:\n%.6000s", when, difference)
	}
}

func assertClean(t *testing.T, packages outcomes) {
	t.Helper()
	for _, pkg := range packages {
		if pkg.Result == nil || len(pkg.Errors) > 0 {
			t.Fatalf("%s was not analysed: %q", pkg.ID, pkg.Errors)
		}
	}
}

// find returns the outcome whose ID, without the module's path, is id.
func find(t *testing.T, packages outcomes, id string) load.Package[result] {
	t.Helper()
	for _, pkg := range packages {
		if strings.ReplaceAll(pkg.ID, module+"/", "") == id {
			return pkg
		}
	}
	t.Fatalf("no outcome for %s", id)
	return load.Package[result]{}
}

func assertProbe(t *testing.T, pkg load.Package[result], prefixes ...string) {
	t.Helper()
	if pkg.Result == nil {
		t.Fatalf("%s was not analysed: %q", pkg.ID, pkg.Errors)
	}
	for _, prefix := range prefixes {
		if !slices.ContainsFunc(pkg.Result.Probe, func(line string) bool { return strings.HasPrefix(line, prefix) }) {
			t.Errorf("%s: no line starts with %q in %q", pkg.ID, prefix, pkg.Result.Probe)
		}
	}
}
