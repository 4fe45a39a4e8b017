package load_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// toggling adds a file, or removes it if it is there.
func toggling(name, file, text string) edit {
	return edit{name, func(p *project) {
		if os.Remove(p.path(file)) != nil {
			p.write(file, text)
		}
	}}
}

// listingEdits change what `go list` answers. Like edits, each changes some outcome, and undoes itself.
func listingEdits() []edit {
	return []edit{
		toggling("a file", "orders/more.go", "package orders\n\nfunc (Book) Drop() error { return nil }\n"),
		toggling("a package", "deep/down/down.go", "package down\n"),
		toggling("a test file", "store/store_test.go", "package store_test\n"),
		toggling("a nested module", "side/go.mod", "module example.com/side\n"),
		toggling("a match of an embed pattern", "assets/files/second.json", "[]"),
		swapping("an embed pattern", "assets/assets.go", "//go:embed one.json", "//go:embed second.json"),
		swapping("an import", "apart/uses.go", `import table "example.com/fixtures/store"`, `import table "example.com/fixtures/assets"`),
		swapping("a build constraint", "apart/maybe.go", "//go:build never", "//go:build !never"),
		{"the environment", func(p *project) {
			if p.config.Env == nil {
				p.config.Env = []string{"GOARCH=arm64", "GOOS=linux"}
			} else {
				p.config.Env = nil
			}
		}},
	}
}

// TestEditsToTheBuildList has the edits that cannot be mixed at will: a workspace and a vendor folder must agree with go.mod.
func TestEditsToTheBuildList(t *testing.T) {
	p := newProject(t, `
-- use/use.go --
package use

import "example.com/lib"

func Most() int { return lib.Most }
-- lib/go.mod --
module example.com/lib

go 1.21
-- lib/lib.go --
package lib

const Most = 1
-- other/go.mod --
module example.com/other
-- other/other.go --
package other
`)
	p.write("go.mod", "module "+module+"\n\ngo 1.26.0\n\nrequire example.com/lib v1.0.0\n\nreplace example.com/lib => ./lib\n")
	p.t.Setenv("GOFLAGS", "")
	for _, edit := range []edit{
		toggling("go.work, by adding it", "go.work", "go 1.26.0\n\nuse (\n\t.\n\t./other\n)\n"),
		swapping("go.work", "go.work", "./other", "./lib"),
		toggling("go.work, by removing it", "go.work", ""),
		{"vendor, by adding it", func(p *project) {
			p.goCommand("mod", "vendor")
			p.swap("vendor/example.com/lib/lib.go", "1", "2")
		}},
		toggling("a vendored package's files", "vendor/example.com/lib/more.go", "package other\n"),
		{"vendor, by removing it", func(p *project) { must(t, os.RemoveAll(p.path("vendor"))) }},
	} {
		p.run()
		last, _ := p.run()
		edit.make(p)
		got, _ := p.run()
		assertSame(t, "after changing "+edit.name, got, p.uncached())
		if slices.Equal(render(t, got), render(t, last)) {
			t.Errorf("changing %s changed no outcome, so it tests nothing", edit.name)
		}
	}
}

func TestAnEditToGoSum(t *testing.T) {
	p := newSmall(t)
	p.t.Setenv("GOFLAGS", "")
	p.run()
	p.run()
	p.write("go.sum", strings.ReplaceAll(p.read("go.sum"), "google.golang.org/grpc ", "example.com/other "))
	got, _ := p.run()
	assertFailed(t, find(t, got, "low"), "missing go.sum entry")
}

func TestAnEditToABodyNeedsNoListing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it watches the go command through a shell script")
	}
	p := newSmall(t)
	p.run()
	p.run()
	actual, err := exec.LookPath("go")
	must(t, err)
	watch := t.TempDir()
	must(t, os.WriteFile(filepath.Join(watch, "go"), []byte("#!/bin/sh\necho \"$1\" >>\"$0.calls\"\nexec \"$ACTUAL_GO\" \"$@\"\n"), 0o700))
	t.Setenv("ACTUAL_GO", actual)
	t.Setenv("PATH", watch+":"+os.Getenv("PATH"))

	for _, test := range []struct {
		edit
		lists int
	}{
		{swapping("a body", "low/low.go", "NotFound", "Aborted"), 0},
		{toggling("a file", "low/more.go", "package low\n"), 1},
		{edit{"nothing", func(*project) {}}, 1},
	} {
		test.make(p)
		p.run()
		calls, err := os.ReadFile(filepath.Join(watch, "go.calls"))
		must(t, err)
		if got := strings.Count(string(calls), "list"); got != test.lists {
			t.Errorf("after changing %s, go list has run %d times; want %d", test.name, got, test.lists)
		}
	}
}
