package load_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
)

func assertFailed(t *testing.T, pkg load.Package[result], parts ...string) {
	t.Helper()
	if len(pkg.Errors) == 0 {
		t.Errorf("%s has no error; want %q", pkg.ID, parts)
		return
	}
	for _, part := range parts {
		if line := pkg.Errors[0]; !strings.Contains(line, part) || strings.Contains(line, "\n") {
			t.Errorf("%s: got %q; want one line with %q", pkg.ID, line, part)
		}
	}
}

func TestBrokenPackagesAreNamedAndStopNoOther(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	p := newProject(t, `
-- good/good.go --
package good

func Fine() {}
-- typo/typo.go --
package typo

func Wrong() int { return undefinedName }
-- unused/unused.go --
package unused

import "strings"
-- syntax/syntax.go --
package syntax

func Open() {
-- missing/missing.go --
package missing

import "example.com/fixtures/nowhere"

var _ = nowhere.Name
-- ping/ping.go --
package ping

import _ "example.com/fixtures/pong"
-- pong/pong.go --
package pong

import _ "example.com/fixtures/ping"
-- mixed/a.go --
package a
-- mixed/b.go --
package b
-- embeds/embeds.go --
package embeds

import _ "embed"

//go:embed ../outside.json
var text string
-- tested/tested.go --
package tested

func Fine() {}
-- tested/tested_test.go --
package tested

var wrong int = ""
-- user/user.go --
package user

import "example.com/fixtures/typo"

func Use() int { return typo.Wrong() }
`)
	for range 2 { // a failure is never stored as a success
		got, _ := p.run()
		assertProbe(t, find(t, got, "good"), "Fine")
		assertProbe(t, find(t, got, "tested"), "Fine")
		assertProbe(t, find(t, got, "user"), "Use")
		for id, want := range map[string][]string{
			"typo":                 {module + "/typo: ", "typo.go:3:27", "undefined: undefinedName"},
			"unused":               {"unused.go:3:8", "not used"},
			"syntax":               {"syntax.go:3:"},
			"missing":              {module + "/nowhere"},
			"mixed":                {"found packages a (a.go) and b (b.go)"},
			"embeds":               {"../outside.json"},
			"tested [tested.test]": {"tested_test.go:3:17"},
			"ping":                 {"import cycle"},
		} {
			assertFailed(t, find(t, got, id), want...)
			if find(t, got, id).Result != nil {
				t.Errorf("%s has a result", id)
			}
		}
	}

	p.config.Patterns = []string{"./user"}
	got, _ := p.run()
	assertProbe(t, find(t, got, "user"), "Use")
	assertFailed(t, find(t, got, "user"), "undefined: undefinedName")
}

func TestBrokenDependencyIsNamed(t *testing.T) {
	p := newShop(t)
	p.config.Patterns = []string{"./handler"}
	p.swap("lib1/lib.go", "codes.Canceled", "codes.Cancelled")
	got, _ := p.run()
	assertProbe(t, find(t, got, "handler"), "GetOrder [13 5]")
	assertFailed(t, find(t, got, "handler"), "example.com/lib: ", "lib.go:8:", "Cancelled")
}

func TestAnalyzerThatFails(t *testing.T) {
	p := newSmall(t)
	for want, fail := range map[string]func(*analysis.Pass) error{
		"internal error in probe: out of luck": func(*analysis.Pass) error { panic("out of luck") },
		"cannot go on":                         func(*analysis.Pass) error { return errors.New("cannot go on") },
		"facts cannot be listed":               func(pass *analysis.Pass) error { pass.AllObjectFacts(); return nil },
	} {
		w := &watcher{during: func(pass *analysis.Pass) error {
			if pass.Pkg.Name() == "low" {
				return fail(pass)
			}
			return nil
		}}
		got, err := load.Run[result](t.Context(), w.configure(p.config))
		must(t, err)
		assertFailed(t, find(t, got, "low"), module+"/low: ", want)
		assertProbe(t, find(t, got, "high"), "Code []")
	}
	got, _ := p.run()
	assertProbe(t, find(t, got, "high"), "Code [5]")
}

func TestPanicAboveAMissingImportNamesIt(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	p := newProject(t, `
-- low/low.go --
package low

import "example.com/fixtures/nowhere"

type Handle struct{ Inner nowhere.Handle }
-- high/high.go --
package high

import "example.com/fixtures/low"

func Use(h low.Handle) any { return h.Inner }
-- apart/apart.go --
package apart

func Fine() {}
`)
	w := &watcher{during: func(*analysis.Pass) error { panic("invalid type") }}
	got, err := load.Run[result](t.Context(), w.configure(p.config))
	must(t, err)
	assertFailed(t, find(t, got, "high"), "not analysed", "depend on "+module+"/low")
	assertFailed(t, find(t, got, "apart"), "internal error")
}

func TestBadSettingsStopOnlyTheirPackage(t *testing.T) {
	p := newSmall(t)
	p.write("high/.grpcstatuslint.yaml", "version: 1\nnonsense: true\n")
	got, _ := p.run()
	assertFailed(t, find(t, got, "high"), "nonsense")
	assertProbe(t, find(t, got, "low"), "Code [5]")
}

func TestBadCall(t *testing.T) {
	p := newSmall(t)
	p.write("empty/README", "")
	failsWith := func(want string, patterns ...string) {
		t.Helper()
		p.config.Patterns = patterns
		_, err := load.Run[result](t.Context(), new(watcher).configure(p.config))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v; want one line with %q", patterns, err, want)
		}
	}
	failsWith("./empty/... matches no packages", "./empty/...")
	failsWith("no Go files", "./empty")
	failsWith("nowhere", "./nowhere")

	p.config.Patterns = []string{"./low", "./empty/...", "./nowhere"}
	got, _ := p.run()
	assertProbe(t, find(t, got, "low"), "Code")
	assertFailed(t, find(t, got, "./empty/..."), "matches no packages")
	assertFailed(t, find(t, got, "./nowhere"), "not found")

	p.write("go.mod", "module\n")
	failsWith("go.mod", "./...")
	must(t, os.Remove(p.path("go.mod")))
	failsWith("module", "./...")
}

func TestProgress(t *testing.T) {
	p := newSmall(t)
	var calls [][2]int
	p.config.Progress = func(done, total int) { calls = append(calls, [2]int{done, total}) }
	p.run()
	if len(calls) != 2 || calls[0] != [2]int{1, 2} || calls[1] != [2]int{2, 2} {
		t.Errorf("got %v", calls)
	}
}

func TestCgoWithoutACompiler(t *testing.T) {
	p := newProject(t, `
-- native/native.go --
package native

// #include "there_is_no_such_header.h"
import "C"

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

type Handle struct{ pointer *C.handle }

func (h Handle) Check() error {
	if C.check(h.pointer) != 0 || h.pointer.closed {
		return status.Error(codes.Internal, C.GoString(C.reason()))
	}
	return nil
}
-- user/user.go --
package user

import "example.com/fixtures/native"

func Use(h native.Handle) error { return h.Check() }
`)
	t.Setenv("CGO_ENABLED", "1")
	t.Setenv("CC", "there-is-no-such-compiler")
	t.Setenv("GOCACHE", t.TempDir())
	got, _ := p.run()
	assertClean(t, got)
	assertProbe(t, find(t, got, "native"), "Check [13] native.go:13")
	assertProbe(t, find(t, got, "user"), "Use [13]")

	p.swap("user/user.go", "Use", "Try")
	got, _ = p.run()
	assertProbe(t, find(t, got, "user"), "Try [13]")
}
