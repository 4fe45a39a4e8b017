package fakec_test

import (
	"errors"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/fakec"
)

// checked returns the errors of a file, or else the functions that lost their bodies. The others must make valid SSA.
func checked(t *testing.T, declarations string) (opaque []string, errs []types.Error) {
	t.Helper()
	fset := token.NewFileSet()
	src := "package p\nimport \"C\"\nimport \"unsafe\"\nvar _ unsafe.Pointer\n" + declarations
	file, err := parser.ParseFile(fset, "p.go", src, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	files := []*ast.File{file}
	var pkg *types.Package
	var info *types.Info
	errs = fakec.Check(files, func(fake bool) (_ *types.Info, found []types.Error) {
		info = &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
			Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		}
		config := types.Config{FakeImportC: fake, Importer: importer.Default(), Error: func(err error) {
			typed, _ := errors.AsType[types.Error](err)
			found = append(found, typed)
		}}
		pkg, _ = config.Check("p", fset, files, info)
		return info, found
	})
	if len(errs) > 0 {
		return nil, errs
	}
	if file.End() <= file.Pos() || file.End() > file.FileEnd {
		t.Errorf("the file runs from %d to %d", file.Pos(), file.End())
	}
	program := ssa.NewProgram(fset, ssa.SanityCheckFunctions)
	program.CreatePackage(types.Unsafe, nil, nil, true)
	program.CreatePackage(pkg, files, info, false).Build()
	for _, decl := range file.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Body == nil {
			opaque = append(opaque, function.Name.Name)
		}
	}
	return opaque, nil
}

func TestCommonUsesKeepTheirBodies(t *testing.T) {
	for name, declarations := range map[string]string{
		"numbers": `func f(a int) int { if rc := C.add(C.int(a), 2); rc == -1 || rc > C.MOST { return int(rc) }; return 0 }`,
		"strings": `func f(s string) (string, []byte) {
			cs := C.CString(s); defer C.free(unsafe.Pointer(cs)); return C.GoString(C.echo(cs)), C.GoBytes(unsafe.Pointer(cs), 1) }`,
		"errno":    `func f() error { _, err := C.open(); var _, again = C.open(); _ = again; return err }`,
		"pointers": `func f() *C.db { var db *C.db; if C.open(&db) != C.OK || db == nil { return nil }; db = nil; return db }`,
		"fields":   `func f() int { p := C.get(); p.next.count++; q := p.next; (*q).items[1] = 2; return int(q.count) + len(q.name) }`,
		"structs":  `type T C.struct_t; func (t *T) f() int { v := C.struct_t{a: 1}; w := T{a: 2}; g(&v); return int(v.a + w.a + t.a) }; func g(*C.struct_t) {}`,
		"truth":    `func f() bool { if C.ready() && !C.busy() { return bool(C.done()) }; return false }`,
		"buffers":  `func f(b []byte) []byte { var a [C.SIZE]C.char; C.fill(&a[0], (*C.char)(unsafe.Pointer(&b[0]))); return (*[9]byte)(C.malloc(9))[:] }`,
		"constants": `const (A = C.A; B = C.int(C.B); D C.int = C.D)
			func f(x int) { switch x { case A, int(B), int(D): }; switch C.kind() { case C.A, C.B: } }`,
		"collections": `var m = map[C.int][]*C.char{C.A: nil}; func f(c chan C.int, more ...C.long) { c <- *new(C.int); _ = make([]C.int, C.n()) }`,
	} {
		if opaque, errs := checked(t, declarations); len(opaque)+len(errs) > 0 {
			t.Errorf("%s: opaque %v, errors %v", name, opaque, errs)
		}
	}
}

func TestOnlyWhatCannotBeTypedIsGivenUp(t *testing.T) {
	opaque, errs := checked(t, `
var table = []unsafe.Pointer{C.malloc(1)}
func hard() { for _, item := range C.get().items { _ = item } }
func easy() int { return int(C.get()) + len(table) }`)
	if strings.Join(opaque, " ") != "hard" || len(errs) > 0 {
		t.Errorf("opaque %v, errors %v", opaque, errs)
	}
}

func TestTheAuthorsErrorsAreReported(t *testing.T) {
	_, errs := checked(t, `func f() int { p := C.get(); _ = p.field; return misspelt }`)
	if len(errs) != 1 || errs[0].Error() != "p.go:5:50: undefined: misspelt" {
		t.Errorf("got %v", errs)
	}
}
