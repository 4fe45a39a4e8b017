package lsp_test

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/app"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

const (
	handlers   = "server/server.go"
	storeFile  = "store/store.go"
	bothFaults = "internaluse lostcode"

	textOnlyTest = `package server

import (
	"testing"

	"example.com/shop/shopv1"
)

func TestGet(t *testing.T) {
	_, err := shopv1.NewShopClient(nil).GetOrder(t.Context(), nil)
	if err.Error() != "id is required" {
		t.Fatal(err)
	}
}
`
)

func (e *editor) command(args ...string) string {
	var out, complaints strings.Builder
	if status := app.Main(analyzers.Definitions(), append([]string{"-C", e.dir}, args...), &out, &complaints); status > 1 {
		e.Fatal(complaints.String())
	}
	return out.String()
}

func TestShowsTheCommandsFindingsBeforeAFileIsOpened(t *testing.T) {
	e := newEditor(t)
	e.write("server/server_test.go", textOnlyTest)
	e.initialize(object{})
	e.eventually("server/server_test.go", "msgassert")

	var got string
	for _, name := range []string{handlers, "server/server_test.go"} {
		for _, shown := range e.shown[e.uri(name)].Diagnostics {
			start := shown.Range.Start
			column := start.in(e.text(name)) - position{start.Line, 0}.in(e.text(name)) + 1
			got += fmt.Sprintf("%s:%d:%d: %s (%s)\n", name, start.Line+1, column, shown.Message, shown.Code)
			if shown.Source != "grpcstatuslint" || shown.Severity != 1 && shown.Severity != 2 {
				t.Errorf("got %+v", shown)
			}
		}
	}
	if want := e.command(); got != want || len(e.shown) != 2 {
		t.Errorf("the editor shows, in %d files,\n%sand the command\n%s", len(e.shown), got, want)
	}
}

func TestUnsavedEdits(t *testing.T) {
	e := started(t)
	e.open(handlers)
	e.want(handlers, bothFaults)
	e.replace(handlers, "codes.Internal", "codes.InvalidArgument")
	e.want(handlers, "lostcode")
	e.replace(handlers, "%v", "%w")
	e.want(handlers, "")

	e.close(handlers)
	e.eventually(handlers, bothFaults)
}

func TestAnEditChangesTheFindingsOfOtherFiles(t *testing.T) {
	e := started(t)
	e.open(storeFile)
	e.replace(storeFile, `status.Error(codes.NotFound, "no such order")`, "nil", "const Shelves", "var _ = status.New(codes.NotFound, \"\")\n\nconst Shelves")
	e.want(handlers, "internaluse")
	e.close(storeFile)
	e.eventually(handlers, bothFaults)
}

func TestFilesThatWereNeverSaved(t *testing.T) {
	e := started(t)
	e.openWith("fresh/fresh.go", strings.Replace(e.text(handlers), "package server", "package fresh", 1))
	e.want("fresh/fresh.go", bothFaults)
	e.openWith("server/server_test.go", textOnlyTest)
	e.want("server/server_test.go", "msgassert")

	e.replace("fresh/fresh.go", "%v", "%w")
	e.want("server/server_test.go", "msgassert")
	e.close("fresh/fresh.go")
	e.eventually("fresh/fresh.go", "")
}

func TestTheErrorsPathIsRelatedInformation(t *testing.T) {
	e := started(t)
	e.open(handlers)
	for _, step := range e.shown[e.uri(handlers)].Diagnostics[1].RelatedInformation {
		if step.Location.URI == e.uri(storeFile) && strings.Contains(step.Location.Range.of(e.text(storeFile)), "codes.NotFound") {
			return
		}
	}
	t.Errorf("no step leads to the store: %+v", e.shown[e.uri(handlers)].Diagnostics[1])
}

func TestKeepsFindingsWhileTheCodeDoesNotCompile(t *testing.T) {
	e := started(t)
	e.open(handlers)
	e.open(storeFile)
	marked := func() (texts []string) {
		for _, shown := range e.shown[e.uri(handlers)].Diagnostics {
			texts = append(texts, shown.Range.of(e.text(handlers)))
		}
		return texts
	}
	before := marked()
	for _, test := range []struct{ what, name, good, bad string }{
		{"a syntax error", handlers, "type Server", "var _ = 1 + )\n\n\ntype Server"},
		{"a type error", handlers, "type Server", "var _ = missing\n\ntype Server"},
		{"an import that does not exist", handlers, `"fmt"`, "\"fmt\"\n\t_ \"example.com/shop/missing\""},
		{"a type error in an import", storeFile, "Orders[id]", "Orders[di]"},
	} {
		e.replace(test.name, test.good, test.bad)
		if got := marked(); len(got) != 2 || !slices.Equal(got, before) {
			t.Errorf("with %s, the diagnostics mark %q; want %q", test.what, got, before)
		}
		if !strings.Contains(e.hover(handlers, ") GetOrder"), "NotFound") {
			t.Errorf("with %s, the handler's codes are lost", test.what)
		}
		e.replace(test.name, test.bad, test.good)
	}

	e.replace(handlers, "\t\treturn nil, fmt.Errorf(\"cancel: %v\", err)\n", "")
	e.want(handlers, "internaluse")
	if said := e.said("window/showMessage"); said != "" {
		t.Errorf("interrupted the user with %s", said)
	}
}

func TestAPackageThatNeverCompilesFreezesNothing(t *testing.T) {
	e := newEditor(t)
	e.write("unfinished/unfinished.go", "package unfinished\n\nvar _ = missing\n")
	e.initialize(object{})
	e.open(storeFile)
	e.until(func() bool { return strings.Contains(e.said("window/showMessage"), "missing") })
	e.eventually(handlers, bothFaults)
	e.replace(storeFile, `status.Error(codes.NotFound, "no such order")`, "nil", "const Shelves", "var _ = status.New(codes.NotFound, \"\")\n\nconst Shelves")
	e.want(handlers, "internaluse")
}

func TestChangesOnDisk(t *testing.T) {
	e := newEditor(t)
	e.initialize(object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}})
	e.until(func() bool { return strings.Contains(e.said("client/registerCapability"), "globPattern") })
	e.send(object{"id": e.others[0].ID, "result": nil})
	changed := func(name, text string) {
		e.write(name, text)
		e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": e.uri(name), "type": 2}}})
	}
	e.eventually(handlers, bothFaults)

	goMod := e.text("go.mod")
	changed("go.mod", goMod+"\nnonsense\n")
	e.until(func() bool { return strings.Contains(e.said("window/showMessage"), "nonsense") })
	e.open(storeFile)
	e.replace(storeFile)
	e.want(handlers, bothFaults)
	changed("go.mod", goMod)

	changed(".grpcstatuslint.yaml", "version: 1\ndisable: [internaluse, wrongcode]\n")
	e.eventually(handlers, "lostcode")
	e.command("-write-baseline", "old.json")
	changed(".grpcstatuslint.yaml", "version: 1\nbaseline: old.json\n")
	e.eventually(handlers, "internaluse")
	changed(".grpcstatuslint.yaml", "version: 1\ndisable: [interaluse]\n")
	e.until(func() bool { return strings.Contains(e.said("window/showMessage"), "interaluse") })
}

func TestUsesTheEditorsNamesThroughASymbolicLink(t *testing.T) {
	e := newEditor(t)
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(e.dir, link); err != nil {
		t.Skip(err)
	}
	e.dir = link
	e.initialize(object{})
	e.eventually(handlers, bothFaults)
	e.open(handlers)
	e.replace(handlers, "%v", "%w")
	e.want(handlers, "internaluse")
}

func TestFindsTheModuleOfAFileWithNoFolderOpen(t *testing.T) {
	e := newEditor(t)
	e.call("initialize", object{"rootUri": nil, "capabilities": object{}}, new(object))
	e.notify("initialized", object{})
	e.open(handlers)
	e.want(handlers, bothFaults)
	e.openWith("../stray.go", "package stray\n")
	e.want("../stray.go", "")
	e.close(handlers)
	e.eventually(handlers, "")
}

func TestAnEditCancelsStaleWork(t *testing.T) {
	var (
		mutex   sync.Mutex
		shelves []string // as the store's importer saw them
	)
	reached, proceed := make(chan struct{}), make(chan struct{})
	e := started(t, rule.Definition{Name: "spy", Rules: []report.Rule{{ID: "spy/none"}}, Syntax: func(pass *rule.Pass) []report.Finding {
		if pass.Pkg.Scope().Lookup("slow") != nil {
			close(reached)
			<-proceed
		}
		for _, imported := range pass.Pkg.Imports() {
			if constant, ok := imported.Scope().Lookup("Shelves").(*types.Const); ok {
				mutex.Lock()
				shelves = append(shelves, constant.Val().String())
				mutex.Unlock()
			}
		}
		return nil
	}})
	e.open(storeFile)
	e.open(handlers)
	original := e.text(storeFile)
	e.change(storeFile, strings.Replace(original, "Shelves = 1", "Shelves, slow = 2, 0", 1))
	<-reached

	// A request that waits for the run does not hold up others, and can be cancelled.
	waiting := e.ask("textDocument/hover", object{"textDocument": e.document(storeFile), "position": e.after(storeFile, "func Find")})
	e.notify("$/cancelRequest", object{"id": waiting})
	e.wantRefusal("a cancelled hover", -32800)

	e.change(storeFile, strings.Replace(original, "Shelves = 1", "Shelves = 3", 1))
	e.hover(handlers, "package") // its answer shows that the change has arrived
	close(proceed)
	e.await(storeFile)
	mutex.Lock()
	defer mutex.Unlock()
	if slices.Contains(shelves, "2") || !slices.Contains(shelves, "3") {
		t.Errorf("the importer was analysed with the values %q; the run with 2 was stale", shelves)
	}
}
