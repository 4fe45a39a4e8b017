package golist_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/txtar"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// The module imports next to nothing of the standard library, so that `go list` is quick.
const module = `
-- m/go.mod --
module example.com/m

go 1.26

require example.com/lib v1.0.0

replace example.com/lib => ../lib
-- m/a/a.go --
package a

import _ "example.com/lib/sub"
import _ "example.com/m/_gen/g"

func F() int { return 1 }
-- m/_gen/g/g.go --
package g
-- m/b/b.go --
package b

import "embed"

//go:embed web/dist *.json
var Files embed.FS
-- m/b/one.json --
-- m/b/web/dist/index.html --
-- m/empty/README --
-- m/nested/go.mod --
module example.com/nested
-- m/nested/n/n.go --
package n
-- lib/go.mod --
module example.com/lib

go 1.21
-- lib/sub/sub.go --
package sub
`

type fixture struct {
	*testing.T
	root    string
	command golist.Command
	query   golist.Query
	store   *store.Store
}

func newFixture(t *testing.T) *fixture {
	root, err := filepath.EvalSymlinks(t.TempDir())
	f := &fixture{T: t, root: root, query: golist.Query{Patterns: []string{"./a", "work"}}}
	f.must(err)
	t.Setenv(store.Variable, t.TempDir())
	t.Setenv("GOFLAGS", "")
	t.Setenv("GOPROXY", "off")
	f.store, f.command.Dir = store.Open(), f.path("m")
	for _, file := range txtar.Parse([]byte(module)).Files {
		f.write(file.Name, string(file.Data))
	}
	return f
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) path(name string) string { return filepath.Join(f.root, name) }

func (f *fixture) write(name, text string) {
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o750))
	f.must(os.WriteFile(f.path(name), []byte(text), 0o600))
}

func (f *fixture) replace(name, before, after string) {
	text, err := os.ReadFile(f.path(name))
	f.must(err)
	f.write(name, strings.Replace(string(text), before, after, 1))
}

func (f *fixture) cache() golist.Cache {
	setup, err := f.command.ReadSetup(f.Context())
	f.must(err)
	return golist.Cache{Store: f.store, Setup: setup}
}

func (f *fixture) render(listing *golist.Listing, err error) string {
	if err != nil {
		return err.Error() + "\n"
	}
	text, err := json.MarshalIndent(listing, "", " ")
	f.must(err)
	return string(text) + "\n"
}

func (f *fixture) list() string { return f.render(f.cache().List(f.Context(), f.command, f.query)) }

// stored reports whether the cache can answer without a go command.
func (f *fixture) stored() bool {
	cache, path := f.cache(), os.Getenv("PATH")
	f.Setenv("PATH", "")
	defer f.Setenv("PATH", path)
	_, err := cache.List(f.Context(), f.command, f.query)
	return err == nil
}

// fill lists twice, since files that were only just written are not trusted the first time.
func (f *fixture) fill() string {
	f.Helper()
	f.list()
	listing := f.list()
	if !f.stored() {
		f.Fatalf("the listing was not stored:\n%s", listing)
	}
	return listing
}

func writing(name, text string) func(*fixture) { return func(f *fixture) { f.write(name, text) } }

func replacing(name, before, after string) func(*fixture) {
	return func(f *fixture) { f.replace(name, before, after) }
}

func removing(name string) func(*fixture) {
	return func(f *fixture) { f.must(os.RemoveAll(f.path(name))) }
}

func unsaved(name, text string) func(*fixture) {
	return func(f *fixture) { f.command.Unsaved = textfile.Unsaved{f.path(name): []byte(text)} }
}

func vendoring(f *fixture) {
	cmd := exec.CommandContext(f.Context(), "go", "mod", "vendor")
	cmd.Dir = f.command.Dir
	f.must(cmd.Run())
}

func TestEveryChangeToAListingIsSeen(t *testing.T) {
	workspace := writing("go.work", "go 1.26\n\nuse ./m\n")
	for _, test := range []struct {
		name          string
		first, change func(*fixture)
	}{
		{name: "a file added", change: writing("m/a/more.go", "package a\n")},
		{name: "a file removed", change: removing("m/a/a.go")},
		{name: "a package in a new folder", change: writing("m/a/x/y/y.go", "package y\n")},
		{name: "a package in an old folder", change: writing("m/empty/e.go", "package e\n")},
		{name: "a package's name", change: replacing("m/a/a.go", "package a", "package z")},
		{name: "an import after the last", change: replacing("m/a/a.go", "func F", "import _ \"unsafe\"\nfunc F")},
		{name: "a syntax error among the imports", change: replacing("m/a/a.go", "func F", "import (\nfunc F")},
		{name: "a build constraint", change: replacing("m/b/b.go", "package b", "//go:build never\n\npackage b")},
		{name: "a C file", change: writing("m/a/a.c", "")},
		{name: "a C file's constraint", first: writing("m/a/a.c", ""), change: writing("m/a/a.c", "//go:build never\n\n")},
		{name: "a folder that no pattern matches", change: writing("m/_gen/g/h.go", "package g\n")},
		{name: "a go.mod above an import", change: writing("m/_gen/go.mod", "module example.com/gen\n")},
		{name: "a go.mod added", change: writing("m/b/go.mod", "module example.com/b\n")},
		{name: "a go.mod removed", change: removing("m/nested/go.mod")},
		{name: "an embed pattern", change: replacing("m/b/b.go", " *.json", "")},
		{name: "an embed line commented out", change: replacing("m/b/b.go", "//go:embed web/dist *.json\n", "/*\n//go:embed web/dist *.json\n*/")},
		{name: "a match of a pattern", change: writing("m/b/two.json", "")},
		{name: "a file in an embedded folder", change: writing("m/b/web/dist/deep/app.js", "")},
		{name: "an embedded folder built", first: removing("m/b/web"), change: writing("m/b/web/dist/app.js", "")},
		{name: "the language version", change: replacing("m/go.mod", "go 1.26", "go 1.25")},
		{name: "a replacement's go.mod", change: replacing("lib/go.mod", "go 1.21", "go 1.20")},
		{name: "a replacement's file", change: writing("lib/sub/more.go", "package sub\n")},
		{
			name:   "an import that becomes ambiguous",
			first:  replacing("m/go.mod", "require", "require example.com/m/_gen v1.0.0\nreplace example.com/m/_gen => ./nested\nrequire"),
			change: writing("m/nested/g/g.go", "package g\n"),
		},
		{name: "a go.work added", change: writing("go.work", "go 1.26\n\nuse ./m\nuse ./lib\n")},
		{name: "a go.work edited", first: workspace, change: replacing("go.work", "use ./m", "use ./m\nuse ./m/nested")},
		{name: "vendoring", change: vendoring},
		{name: "a vendored file", first: vendoring, change: writing("m/vendor/example.com/lib/sub/more.go", "package sub\n")},
		{name: "modules.txt", first: vendoring, change: replacing("m/vendor/modules.txt", "go 1.21", "go 1.20")},
		{name: "the platform", change: func(f *fixture) { f.command.Env = []string{"GOOS=plan9"} }},
		{name: "GOFLAGS", first: writing("m/a/t.go", "//go:build t\n\npackage a\n"), change: func(f *fixture) { f.Setenv("GOFLAGS", "-tags=t") }},
		{
			name: "go env -w",
			first: func(f *fixture) {
				f.Setenv("GOENV", f.path("env"))
				f.Setenv("CGO_ENABLED", "")
				f.write("m/a/t.go", "//go:build cgo\n\npackage a\n")
				f.write("env", "CGO_ENABLED=0\n")
			},
			change: writing("env", "CGO_ENABLED=1\n"),
		},
		{name: "tags", first: writing("m/a/t.go", "//go:build t\n\npackage a\n"), change: func(f *fixture) { f.query.Tags = []string{"t"} }},
		{name: "a test file", first: func(f *fixture) { f.query.Tests = true }, change: writing("m/a/a_test.go", "package a_test\n")},
		{name: "below a pattern", first: func(f *fixture) { f.query.Patterns = []string{"./a/..."} }, change: writing("m/a/x/x.go", "package x\n")},
		{name: "an unsaved import", change: unsaved("m/a/a.go", "package a\n")},
		{name: "an unsaved package", change: unsaved("m/x/y/y.go", "package y\n")},
		{name: "a buffer discarded", first: unsaved("m/x/y/y.go", "package y\n"), change: func(f *fixture) { f.command.Unsaved = nil }},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := newFixture(t)
			if test.first != nil {
				test.first(f)
			}
			before := f.fill()
			test.change(f)
			got, want := f.list(), f.render(f.command.List(t.Context(), f.query))
			if want == before {
				t.Fatal("the listing is as it was, so this tests nothing")
			}
			if got != want {
				t.Errorf("%s", diff.Diff("want", []byte(want), "got", []byte(got)))
			}
		})
	}
}

func TestOtherEditsKeepTheListing(t *testing.T) {
	f := newFixture(t)
	f.query.Tests = true
	f.write("m/a/a_test.go", "package a\n\nfunc helper() {}\n")
	before := f.fill()
	f.replace("m/a/a.go", "return 1", "return (")
	f.replace("m/a/a_test.go", "helper()", "TestWrong(int)")
	f.write("m/b/one.json", "{}")
	f.write("m/a/notes.txt", "")
	f.write("m/a/.a.go.swp", "")
	unsaved("m/_gen/g/g.go", "package g\n\nconst C = 1\n")(f)
	if !f.stored() {
		t.Error("the go command was needed")
	}
	if now := f.render(f.command.List(t.Context(), f.query)); now != before {
		t.Errorf("%s", diff.Diff("stored", []byte(before), "now", []byte(now)))
	}
}

func TestATemporaryWorkspaceIsKnownByItsText(t *testing.T) {
	f := newFixture(t)
	join := func(dir, other string) {
		f.write(dir+"/go.work", fmt.Sprintf("go 1.26\nuse %q\nuse %q\n", f.path("m"), f.path(other)))
		f.command.Env = []string{"GOWORK=" + f.path(dir+"/go.work")}
	}
	join("first", "lib")
	f.fill()
	removing("first")(f)
	if join("second", "lib"); !f.stored() {
		t.Error("the same workspace was listed again")
	}
	if join("second", "m/nested"); f.stored() {
		t.Error("another workspace was not listed")
	}
}

func TestOnlySettledFilesAreTrustedAtOnce(t *testing.T) {
	f := newFixture(t)
	if f.list(); f.stored() {
		t.Error("trusted files that may have been written while go list ran")
	}

	f = newFixture(t)
	f.must(filepath.WalkDir(f.root, func(name string, _ os.DirEntry, _ error) error {
		return os.Chtimes(name, time.Time{}, time.Now().Add(-time.Minute))
	}))
	if f.list(); !f.stored() {
		t.Error("old files needed a second listing")
	}
}

func TestWhatFilesDoNotExplainIsNotStored(t *testing.T) {
	for name, change := range map[string]func(*fixture){
		"a missing module":     writing("m/a/more.go", "package a\n\nimport _ \"example.com/absent\"\n"),
		"a search of a module": func(f *fixture) { f.query.Patterns = []string{"example.com/lib/..."} },
		"the user's overlay": func(f *fixture) {
			f.write("overlay.json", "{}")
			f.Setenv("GOFLAGS", "-overlay=../overlay.json")
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			change(f)
			f.list()
			if listing := f.list(); f.stored() || !strings.Contains(listing, "example.com/lib/sub") {
				t.Errorf("stored, or not listed:\n%s", listing)
			}
		})
	}
}
