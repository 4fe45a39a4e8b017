package flow_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest/snippet"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// callees names what the one dynamic call of a function can reach. A question mark stands for "there may be others".
func callees(t *testing.T, g *flow.Graph, fn *ir.Func) string {
	t.Helper()
	at := slices.IndexFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.CallValue || instr.Op == ir.Invoke })
	funcs, others := g.Callees(ir.Site{Func: fn, Reg: ir.Reg(at)})
	var names []string
	for _, callee := range funcs {
		names = append(names, strings.TrimPrefix(callee.Key, callee.Package+"."))
	}
	if slices.Sort(names); others {
		names = append(names, "?")
	}
	return strings.Join(names, " ")
}

func TestCallees(t *testing.T) {
	const declarations = `
		type task = func() error
		func a() error { return nil }
		func b() error { return nil }
		type finder interface{ Find() error }
		type disk struct{}
		type tape struct{}
		func (disk) Find() error { return nil }
		func (tape) Find() error { return nil }
		var unrelated, decoy = finder(tape{}), b
		`
	for name, test := range map[string]struct{ source, want string }{
		"parameter":     {`func use(f task) { f() }; func g() { use(a) }`, "a"},
		"result":        {`func pick(ok bool) task { if ok { return a }; return b }; func use(ok bool) { pick(ok)() }`, "a b"},
		"field":         {`type s struct{ f, g task }; var v = &s{a, b}; func use(x *s) { x.f() }`, "a"},
		"map":           {`var m, n = map[int]task{1: a}, map[int]task{1: b}; func use(i int) { m[i]() }`, "a"},
		"channel":       {`func use(c chan task) { (<-c)() }; func g() { c := make(chan task); go use(c); c <- a }`, "a"},
		"pointer":       {`var f task; func set(p *task) { *p = a }; func use() { set(&f); f() }`, "a"},
		"append":        {`var all []task; func g() { all = append(all, a) }; func use() { all[0]() }`, "a"},
		"cycle":         {`func use(f task) { f(); g(f) }; func g(f task) { use(f); use(a) }`, "a"},
		"interface":     {`func use(f finder) { f.Find() }; func g() { use(disk{}) }`, "disk.Find"},
		"embedded":      {`type w struct{ finder }; func use(f finder) { f.Find() }; func g() { use(w{disk{}}) }`, "disk.Find"},
		"assertion":     {`func use(x any) { x.(finder).Find() }; func g() { use(disk{}); use(1) }`, "disk.Find"},
		"never passed":  {`func use(f task) { f() }`, "?"},
		"never set":     {`type s struct{ f task }; func use(x *s) { x.f() }`, "?"},
		"partly unread": {`func unread() task; func use(f task) { f() }; func g() { use(a); use(unread()) }`, "a ?"},
	} {
		pkg := snippet.Package(t, declarations+test.source)
		if got := callees(t, flow.New(snippet.View(pkg)), snippet.Func(t, pkg, "use")); got != test.want {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestWhatIsExportedIsOpenUnlessTheModuleIsWhole(t *testing.T) {
	pkg := snippet.Package(t, `
		func a() error { return nil }
		func Use(f func() error) { f() }
		func g() { Use(a) }`)
	view := snippet.View(pkg)
	for whole, want := range map[bool]string{true: "a", false: "a ?"} {
		view.Whole = whole
		if got := callees(t, flow.New(view), snippet.Func(t, pkg, "Use")); got != want {
			t.Errorf("whole = %t: got %q, want %q", whole, got, want)
		}
	}
}

func TestADoubleIsWhatOnlyTestsPutThere(t *testing.T) {
	packages := snippet.Packages(t, `
-- api/api.go --
package api
type Server struct{ Store interface{ Find() error } }
func (s *Server) Get() { s.Store.Find() }
-- api/api_test.go --
package api
type inTest struct{}
func (inTest) Find() error { return nil }
var underTest = &Server{Store: inTest{}}
-- helpers/helpers.go --
package helpers
import "example.com/api"
type neverLinked struct{}
func (neverLinked) Find() error { return nil }
func New() *api.Server { return &api.Server{Store: neverLinked{}} }
-- cmd/main.go --
package main
import "example.com/api"
type MockStore struct{}
func (MockStore) Find() error { return nil }
func main() { (&api.Server{Store: MockStore{}}).Get() }
`)
	if got := callees(t, flow.New(snippet.View(packages...)), snippet.Func(t, packages[0], "Server.Get")); got != "MockStore.Find" {
		t.Errorf("got %q, want only what the program uses", got)
	}
}

func TestDependenciesAreReadOnDemand(t *testing.T) {
	const dependency = `
import "google.golang.org/grpc/status"
func fail() error { return status.Error(5, "") }
func Pick() func() error { return fail }
`
	packages := snippet.Packages(t, "-- dep/asked/a.go --\npackage asked"+dependency+"-- dep/other/a.go --\npackage other"+dependency+`
-- p/p.go --
package p
import ("example.com/dep/asked"; "example.com/dep/other")
func use() { other.Pick(); asked.Pick()() }
`)
	view, read := snippet.View(packages...), []string{}
	find := view.Read
	view.Read = func(path string) *ir.Package {
		read = append(read, rpc.Short(path))
		return find(path)
	}
	if got := callees(t, flow.New(view), snippet.Func(t, packages[2], "use")); got != "fail" || !slices.Equal(read, []string{"asked"}) {
		t.Errorf("got %q after reading %q", got, read)
	}
}
