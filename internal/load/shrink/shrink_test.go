package shrink_test

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/shrink"
)

func TestValues(t *testing.T) {
	for src, want := range map[string]string{
		`func f() { g("}", '}', '\'', "\"}", ` + "`}\\`" + `) /* } */ }`: `func f() {}`,
		"func f() {\n// }\n}":                                   "func f() {}",
		`func f() struct{ a int } { return }`:                   `func f() struct{ a int } {}`,
		`func f(interface /**/ { m() }) { x() }`:                `func f(interface   { m() }) {}`,
		`var m = map[string]int{"a": 1} // why`:                 `var m = map[string]int{}  `,
		`var f = once(func() int { return 1 })`:                 `var f = once(func() int {})`,
		"var a = [...]int{1, 2}\nvar b = []int{1, 2}":           "var a = [...]int{1, 2}\nvar b = []int{}",
		"var (\na = [ ... ]struct{\nx int\n}{{1}}\nb = T{1}\n)": "var (\na = [ ... ]struct{\nx int\n}{{1}}\nb = T{}\n)",
		"var a int /* one\ntwo */ var b int":                    "var a int \n var b int",
		// What has no end is left for the parser to complain about.
		`func f() { x() }; func g() { `:  `func f() { x() }; func g() { `,
		`func f() { x() }; var s = "abc`: `func f() { x() }; var s = "abc`,
		`func f() { x() } /* `:           `func f() { x() } /* `,
		`func f() { x() }}`:              `func f() { x() }}`,
	} {
		const header = "//go:build go1.21\n\npackage p\n"
		if got := string(shrink.Values([]byte(header + src))); got != header+want {
			t.Errorf("%q\n got %q\nwant %q", src, got, header+want)
		}
	}
}

func TestBodies(t *testing.T) {
	for src, want := range map[string]string{
		"func f() { x() }; var v = T{1} // why":     "func f() {     }; var v = T{1} // why",
		"func (T) f() {\n\tx()\n\ty() }":            "func (T) f() {\n\n     }",
		"var f =\nfunc() int { return 1 }":          "var f =\nfunc() int { return 1 }",
		"func outside()\nvar v = T{1}":              "func outside()\nvar v = T{1}",
		"func f() {\n//line a.y:1\n}\nvar v = T{1}": "func f() {\n//line a.y:1\n}\nvar v = T{1}",
	} {
		if got := string(shrink.Bodies([]byte(src))); got != want {
			t.Errorf("%q\n got %q\nwant %q", src, got, want)
		}
	}
}

func TestPrune(t *testing.T) {
	file := parse(t, token.NewFileSet(), "p.go", []byte(`package p
import ("a/used"; "a/unused"; renamed "a/other"; _ "a/effect"; . "a/dot")
type Public struct{ unused inner }
type inner struct{}
func (inner) method(hidden renamed.T) {}
type hidden struct{}
func (hidden) Method(unused.T) {}
type alias = Public
func (alias) Through() {}
var Inferred = build()
var Typed int = helper()
var _ = unused.Value
func build() used.T { return helper() }
func helper() int
func init() {}
const (first = iota; Second)
const third = 3
`))
	shrink.Prune([]*ast.File{file}, path.Base)
	var kept []string
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.ImportSpec:
			kept = append(kept, strings.Trim(node.Path.Value, `"`))
		case *ast.FuncDecl:
			kept = append(kept, node.Name.Name)
		case *ast.TypeSpec:
			kept = append(kept, node.Name.Name)
		case *ast.ValueSpec:
			kept = append(kept, node.Names[0].Name)
		}
	}
	const want = "a/used a/other a/dot Public inner method alias Through Inferred Typed build first Second"
	if got := strings.Join(kept, " "); got != want || len(file.Imports) != 3 {
		t.Errorf("got %s with %d imports\nwant %s", got, len(file.Imports), want)
	}
}

// The standard library has most of what Go allows.
func TestExportedDeclarationsOfTheStandardLibrarySurvive(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{
		Mode: packages.LoadAllSyntax, Env: append(os.Environ(), "CGO_ENABLED=0"),
		ParseFile: func(fset *token.FileSet, name string, src []byte) (*ast.File, error) {
			return parser.ParseFile(fset, name, src, parser.SkipObjectResolution)
		},
	}, "net/http", "go/types")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("cannot load the standard library: ", err)
	}
	for pkg := range packages.Postorder(loaded) {
		if pkg.Types == types.Unsafe {
			continue
		}
		fset := token.NewFileSet()
		var files []*ast.File
		for i, name := range pkg.CompiledGoFiles {
			src, err := os.ReadFile(filepath.Clean(name))
			if err != nil {
				t.Fatal(err)
			}
			files = append(files, parse(t, fset, name, shrink.Values(src)))
			if got := parse(t, fset, name, shrink.Bodies(src)); !slices.Equal(places(fset, got), places(pkg.Fset, pkg.Syntax[i])) {
				t.Errorf("%s: Bodies moved a declaration", name)
			}
		}
		shrink.Prune(files, func(path string) string { return pkg.Imports[path].Name })
		config := types.Config{IgnoreFuncBodies: true, Importer: importsOf{pkg}, Sizes: types.SizesFor("gc", build.Default.GOARCH)}
		shrunk, err := config.Check(pkg.PkgPath, fset, files, nil)
		if err != nil {
			t.Errorf("%s: %v", pkg, err)
		} else if got, want := exported(shrunk), exported(pkg.Types); got != want {
			t.Errorf("%s:\n got %s\nwant %s", pkg, got, want)
		}
	}
}

func FuzzShrinkKeepsTheDeclarations(f *testing.F) {
	for _, seed := range []string{
		"func f() struct{ a int } { return }; var v = T{1}", "func (T[P]) f() func() {\r\n\t_ = `}\r\n` // }\r\n}\r\ntype I interface /**/ { m() }",
		"func outside()\nvar f =\nfunc() rune { return '}' }", "func f(a [len(T{1})]int) {}; const n = 1.\nfunc g() { x++ }", "func f() {\n//line a.y:1\n}\nvar v int",
	} {
		f.Add([]byte("package p\n" + seed))
	}
	f.Add([]byte("package p\nvar a = [...]T{{1}}\nfunc (T) f(struct{}) { _ = \"}\" /* { */ }\n"))
	f.Fuzz(func(t *testing.T, src []byte) {
		values, bodies := shrink.Values(bytes.Clone(src)), shrink.Bodies(bytes.Clone(src))
		fset := token.NewFileSet()
		whole, err := parser.ParseFile(fset, "p.go", src, parser.SkipObjectResolution)
		if err != nil {
			return
		}
		if got := parse(t, fset, "p.go", values); len(got.Decls) != len(whole.Decls) {
			t.Errorf("Values made %q of %q", values, src)
		}
		if got := parse(t, fset, "p.go", bodies); !slices.Equal(places(fset, got), places(fset, whole)) {
			t.Errorf("Bodies moved a declaration: it made %q of %q", bodies, src)
		}
	})
}

type importsOf struct{ pkg *packages.Package }

func (i importsOf) Import(path string) (*types.Package, error) { return i.pkg.Imports[path].Types, nil }

func parse(t *testing.T, fset *token.FileSet, name string, src []byte) *ast.File {
	t.Helper()
	file, err := parser.ParseFile(fset, name, src, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func places(fset *token.FileSet, file *ast.File) (list []string) {
	for _, decl := range file.Decls {
		list = append(list, fset.Position(decl.Pos()).String(), fset.Position(decl.End()).String())
	}
	return list
}

func exported(pkg *types.Package) string {
	var text strings.Builder
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			fmt.Fprintln(&text, object, types.NewMethodSet(types.NewPointer(object.Type())))
			if constant, ok := object.(*types.Const); ok {
				fmt.Fprintln(&text, constant.Val())
			}
		}
	}
	return text.String()
}
