package load_test

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

var (
	seed   = flag.Uint64("seed", 1, "the seed of the random edits")
	rounds = flag.Int("rounds", 1, "how often to make each of the random edits")
)

type edit struct {
	name string
	make func(*project)
}

func swapping(name, file, a, b string) edit {
	return edit{name, func(p *project) { p.swap(file, a, b) }}
}

// edits each change some outcome, and each undoes itself. Those between texts of one length keep size and time.
func edits() []edit {
	return []edit{
		swapping("a body", "store/store.go", "codes.NotFound, id", "codes.DataLoss, id"),
		swapping("a generic body", "store/store.go", "codes.OutOfRange", "codes.AlreadyExists"),
		swapping("a handler's body", "handler/handler.go", "codes.Internal", "codes.InvalidArgument"),
		swapping("lines", "store/store.go", "const Refusal", "\n\nconst  Refusal"),
		swapping("a signature", "orders/orders.go", "Load(id string) error", "Load(id string, _ ...int) error"),
		swapping("a constant", "store/store.go", "codes.Aborted", "codes.Unknown"),
		swapping("a field of an indirect import", "store/store.go", "Rows  int32", "Rows  int64"),
		swapping("an unexported type that is reachable", "store/store.go", "Offset int16", "Offset uint8"),
		swapping("a type error", "orders/orders.go", "b.Find(id) }", "b.Fund(id) }"),
		swapping("embedded JSON", "handler/config.json", "INTERNAL", "CANCELED"),
		swapping("a test's embedded JSON", "handler/inner.json", "1", "2"),
		swapping("an external test's embedded JSON", "handler/outer.json", "1", "2"),
		swapping("a test's body", "handler/inner_test.go", "codes.DataLoss", "codes.NotFound"),
		swapping("settings", ".grpcstatuslint.yaml", "disable: [errleak]", "disable: [retryable]"),
		swapping("the Go version", "go.mod", "go 1.26.0", "go 1.26.1"),
		swapping("a replacement", "go.mod", "./lib1", "./lib2"),
		{"a dependency's body", func(p *project) {
			p.swap("lib1/lib.go", "codes.Canceled", "codes.Internal")
			p.swap("lib2/lib.go", "codes.Unknown", "codes.Aborted")
		}},
		{"a dependency's constant", func(p *project) {
			p.swap("lib1/limits/limits.go", "{1, 2, 3}", "{1, 2234}")
			p.swap("lib2/limits/limits.go", "9", "8")
		}},
		{"tags", func(p *project) {
			if p.config.Tags == nil {
				p.config.Tags = []string{"pay"}
			} else {
				p.config.Tags = nil
			}
		}},
	}
}

func TestRandomEdits(t *testing.T) {
	p := newShop(t)
	last, _ := p.run()
	random := rand.New(rand.NewPCG(*seed, 0))
	order := slices.Repeat(append(edits(), listingEdits()...), *rounds)
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	for _, edit := range order {
		p.run() // the second look at fresh files stores their listing, which the edit must then outdate
		edit.make(p)
		got, _ := p.run()
		assertSame(t, "after changing "+edit.name, got, p.uncached())
		if bytes.Equal(render(t, got), render(t, last)) {
			t.Errorf("changing %s changed no outcome, so it tests nothing", edit.name)
		}
		// A broken package would hide later edits, and other edits are undone now and then, to meet older entries.
		if broken := find(t, got, "orders").Result == nil; broken || random.IntN(3) == 0 {
			edit.make(p)
			got, _ = p.run()
			assertSame(t, "after undoing "+edit.name, got, last)
		}
		last = got
	}
}

func TestAnalysesOnlyWhatAnEditCanChange(t *testing.T) {
	p := newShop(t)
	p.linking = true
	p.run()
	for _, test := range []struct {
		edit
		want string
	}{
		{edit{"nothing", func(*project) {}}, ""},
		{swapping("a body, with the same summary", "store/store.go", "return 1 }", "return 2 }"), "store"},
		{swapping("a summary that no importer reads", "store/store.go", "codes.Unavailable", "codes.Unauthenticated"), "store"},
		{edit{"an unexported function, with a new import", func(p *project) {
			p.write("store/more.go", "package store\n\nimport \"strings\"\n\nfunc upper() string { return strings.ToUpper(\"\") }\n")
		}}, "store"},
		{swapping("a test", "handler/outer_test.go", "func probe()", "func check()"), "handler_test"},
		{swapping("a summary that importers read", "store/store.go", "codes.NotFound, id", "codes.DataLoss, id"), "handler handler_test orders store wire"},
	} {
		test.make(p)
		if _, analysed := p.run(); strings.Join(analysed, " ") != test.want {
			t.Errorf("after changing %s, analysed %q; want %q", test.name, analysed, test.want)
		}
	}
}

func TestNoCacheNeitherReadsNorWrites(t *testing.T) {
	p := newSmall(t)
	p.uncached()
	if files := p.cacheFiles(); len(files) > 0 {
		t.Errorf("wrote %s", files[0])
	}
	p.run()
	p.config.NoCache = true
	if _, analysed := p.run(); len(analysed) != 2 {
		t.Errorf("analysed only %q", analysed)
	}
}

func newSmall(t *testing.T) *project {
	return newProject(t, `
-- low/low.go --
package low

import "google.golang.org/grpc/codes"

func Code() codes.Code { return codes.NotFound }
-- high/high.go --
package high

import "example.com/fixtures/low"

func Code() int { return int(low.Code()) + 1 }
`)
}

func (p *project) cacheFiles() (files []string) {
	must(p.t, filepath.WalkDir(p.cache, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	return files
}

func TestDamagedCache(t *testing.T) {
	p := newSmall(t)
	before := p.uncached()
	p.swap("high/high.go", "+ 1", "+ len(\"\")")
	after := p.uncached()
	p.swap("high/high.go", "+ 1", "+ len(\"\")")

	rewrite := func(change func([]byte) []byte) func(string) error {
		return func(name string) error {
			data, err := os.ReadFile(name)
			return errors.Join(err, os.WriteFile(name, change(data), 0o600))
		}
	}
	damages := map[string]func(string) error{
		"removed":   os.Remove,
		"emptied":   rewrite(func([]byte) []byte { return nil }),
		"truncated": rewrite(func(data []byte) []byte { return data[:len(data)/2] }),
		"corrupt":   rewrite(func(data []byte) []byte { data[len(data)/2] ^= 1; return data }),
		// Root ignores modes, but cannot write to a folder either.
		"unwritable": func(name string) error { return errors.Join(os.Remove(name), os.Mkdir(name, 0o700)) },
		"read-only": func(name string) error {
			return errors.Join(os.Chmod(name, 0o400), os.Chmod(filepath.Dir(name), 0o500))
		},
	}
	for name, damage := range damages {
		for _, step := range []int{1, 3} {
			p.emptyCache()
			p.run()
			files := p.cacheFiles()
			for i := 0; i < len(files); i += step {
				must(t, damage(files[i]))
			}
			got, _ := p.run()
			assertSame(t, name, got, before)
			p.swap("high/high.go", "+ 1", "+ len(\"\")")
			got, _ = p.run()
			assertSame(t, name+", then edited", got, after)
			p.swap("high/high.go", "+ 1", "+ len(\"\")")
			for _, file := range files {
				must(t, os.Chmod(filepath.Dir(file), 0o700))
			}
		}
	}
}

func TestDamagedCacheHeals(t *testing.T) {
	p := newSmall(t)
	p.run()
	for _, file := range p.cacheFiles() {
		must(t, os.Truncate(file, 3))
	}
	for _, want := range []int{2, 0} {
		if _, analysed := p.run(); len(analysed) != want {
			t.Errorf("analysed %q, want %d packages", analysed, want)
		}
	}
}

func TestCacheThatCannotBeOpened(t *testing.T) {
	p := newSmall(t)
	want := p.uncached()
	for _, place := range []string{p.path("go.mod"), p.path("go.mod/below"), "off"} {
		t.Setenv(store.Variable, place)
		got, _ := p.run()
		assertSame(t, "with the cache in "+place, got, want)
	}
}

func TestCacheTrimsItself(t *testing.T) {
	p := newSmall(t)
	p.run()
	old := p.cacheFiles()
	must(t, os.Remove(filepath.Join(p.cache, "trim.txt"))) // the day of the last trim
	for _, file := range p.cacheFiles() {
		must(t, os.Chtimes(file, time.Time{}, time.Now().AddDate(0, 0, -7)))
	}
	p.config.Patterns, p.config.WholeModule = []string{"./low"}, false
	p.run()
	if left := p.cacheFiles(); len(left) >= len(old) {
		t.Errorf("%d files are left of %d", len(left), len(old))
	}
	p.config.WholeModule = true
	if _, analysed := p.run(); !slices.Equal(analysed, []string{"high"}) {
		t.Errorf("analysed %q; only high was not in use", analysed)
	}
}

func TestEditDuringARunIsNotStored(t *testing.T) {
	p := newSmall(t)
	p.write("low/low.json", "before")
	p.write("low/embed.go", "package low\n\nimport _ \"embed\"\n\n//go:embed low.json\nvar text string\n")
	want := p.uncached()
	w := &watcher{during: func(pass *analysis.Pass) error {
		if pass.Pkg.Name() != "low" {
			return nil
		}
		return os.WriteFile(p.path("low/low.json"), []byte("during"), 0o600)
	}}
	got, err := load.Run[result](t.Context(), w.configure(p.config))
	must(t, err)
	assertProbe(t, find(t, got, "low"), "during")

	p.write("low/low.json", "before")
	got, _ = p.run()
	assertSame(t, "with the file as it was", got, want)
}

func TestCancelledRun(t *testing.T) {
	p := newShop(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w := &watcher{during: func(pass *analysis.Pass) error {
		if pass.Pkg.Name() == "store" {
			cancel()
		}
		return nil
	}}
	if _, err := load.Run[result](ctx, w.configure(p.config)); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v from a cancelled run", err)
	}
	got, _ := p.run()
	assertSame(t, "after a cancelled run", got, p.uncached())
}
