// Package snippet extracts a few lines of Go, for the tests of the core. They may import the real libraries of testdata.
package snippet

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// Module starts the import path of every package. The folder of its files ends it.
const Module = "example.com/"

// libraries are those that a snippet can import.
var libraries = []string{
	"context", "encoding/json", "errors", "fmt", "maps", "os", "slices", "strings",
	"google.golang.org/grpc", "google.golang.org/grpc/codes", "google.golang.org/grpc/status", "golang.org/x/sync/singleflight",
}

// exportFiles lists the export data of the libraries, as an import path and a file on each line.
var exportFiles = sync.OnceValues(func() ([]byte, error) {
	goMod, err := exec.Command("go", "env", "GOMOD").Output()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("go", append([]string{"list", "-export", "-f={{.ImportPath}} {{.Export}}"}, libraries...)...)
	cmd.Dir, cmd.Stderr = filepath.Join(filepath.Dir(string(goMod)), "testdata"), os.Stderr
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	return cmd.Output()
})

func openExport(path string) (io.ReadCloser, error) {
	listed, err := exportFiles()
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(string(listed)) {
		if file, ok := strings.CutPrefix(line, path+" "); ok {
			return os.Open(strings.TrimSpace(file))
		}
	}
	return nil, os.ErrNotExist
}

// packages imports the snippet's own packages, and else the libraries.
type packages struct {
	own       map[string]*types.Package
	libraries types.Importer
}

func (p packages) Import(path string) (*types.Package, error) {
	if pkg := p.own[path]; pkg != nil {
		return pkg, nil
	}
	return p.libraries.Import(path)
}

// Package extracts declarations as package p, which imports the libraries that they mention.
func Package(t *testing.T, declarations string) *ir.Package {
	t.Helper()
	header := []string{"-- p/p.go --\npackage p"}
	for _, library := range libraries {
		if strings.Contains(declarations, path.Base(library)+".") {
			header = append(header, `import "`+library+`"`)
		}
	}
	return Packages(t, strings.Join(header, "; ")+declarations)[0]
}

// Packages extracts a txtar archive, in which a package's files come together and after those that it imports.
// The packages below dep/ are not the user's own.
func Packages(t *testing.T, archive string) (extracted []*ir.Package) {
	t.Helper()
	fset := token.NewFileSet()
	imports := packages{map[string]*types.Package{}, importer.ForCompiler(fset, "gc", openExport)}
	var files []*ast.File
	sources := txtar.Parse([]byte(archive)).Files
	for i, source := range sources {
		file, err := parser.ParseFile(fset, source.Name, source.Data, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		dir := path.Dir(source.Name)
		if files = append(files, file); i+1 < len(sources) && path.Dir(sources[i+1].Name) == dir {
			continue
		}
		info := newInfo()
		pkg, err := (&types.Config{Importer: imports}).Check(Module+dir, fset, files, info)
		if err != nil {
			t.Fatal(err)
		}
		extracted = append(extracted, extract.Package(extract.Source{Fset: fset, Files: files, Pkg: pkg, Info: info, Own: !strings.HasPrefix(dir, "dep/")}))
		imports.own[pkg.Path()], files = pkg, nil
	}
	return extracted
}

func newInfo() *types.Info {
	return &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{}, Scopes: map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, FileVersions: map[*ast.File]string{},
	}
}

// View returns the user's own packages as a whole module, from which the others are read on demand.
func View(all ...*ir.Package) flow.View {
	view := flow.View{Whole: true, Packages: slices.DeleteFunc(slices.Clone(all), func(pkg *ir.Package) bool { return !pkg.Own })}
	find := func(path string) *ir.Package {
		if at := slices.IndexFunc(all, func(pkg *ir.Package) bool { return pkg.Path == path }); at >= 0 {
			return all[at]
		}
		return nil
	}
	var reaches func(string) bool
	reaches = func(path string) bool {
		return rpc.MakesStatus(path) || find(path) != nil && slices.ContainsFunc(find(path).Imports, reaches)
	}
	view.Read, view.Reaches = find, reaches
	return view
}

// Func returns a function of a package, named as F, Type.Method or F$1.
func Func(t *testing.T, pkg *ir.Package, name string) *ir.Func {
	t.Helper()
	at := slices.IndexFunc(pkg.Funcs, func(fn *ir.Func) bool { return fn.Key == pkg.Path+"."+name })
	if at < 0 {
		t.Fatalf("%s has no function %s", pkg.Path, name)
	}
	return pkg.Funcs[at]
}

// Call returns the first call in a function of a function or a method whose key ends with name.
func Call(t *testing.T, fn *ir.Func, name string) ir.Site {
	t.Helper()
	for site := range fn.Sites {
		if strings.HasSuffix(site.Instr().Callee(), "."+name) {
			return site
		}
	}
	t.Fatalf("no call of %s in %s", name, fn)
	return ir.Site{}
}
