// Package extract reduces one type-checked package to plain data. It is the only code that sees SSA.
//
// It takes no settings and knows no rule, and it reads nothing of other packages but their types. So its result can be
// cached for as long as the package's source and the declarations of its imports stay the same.
package extract

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Source is a type-checked package.
type Source struct {
	Fset  *token.FileSet
	Files []*ast.File
	Pkg   *types.Package
	Info  *types.Info
	// Own marks the user's code.
	Own bool
	// Imported is what the package knows of services and of grpc through its imports.
	Imported Imported
	// TestsOnly leaves out the functions that the package also has without its test files.
	TestsOnly bool
	// Embedded, if set, is shared with the other packages of the run.
	Embedded *Embedded
}

// unit is the extraction of one package.
type unit struct {
	Source
	out     *ir.Package
	program *ssa.Program
	// tests are the files of tests and their helpers, and stubs those that are known by their shape.
	tests, stubs, generated map[*token.File]bool

	funcs     map[*ssa.Function]*ir.Func
	described map[string]bool
	types     map[types.Type]*typeInfo
	keys      map[types.Object]string
	spare     []buffers
	// classifying counts the types whose sorts are being worked out.
	classifying int
}

// Package returns the plain data of a package.
func Package(from Source) *ir.Package {
	from.Embedded = cmp.Or(from.Embedded, &Embedded{})
	u := &unit{
		Source: from, tests: map[*token.File]bool{}, stubs: map[*token.File]bool{}, generated: map[*token.File]bool{}, funcs: map[*ssa.Function]*ir.Func{},
		described: map[string]bool{}, types: map[types.Type]*typeInfo{}, keys: map[types.Object]string{},
		out: &ir.Package{
			Path: from.Pkg.Path(), Own: from.Own, Main: from.Pkg.Name() == "main", Imports: importPaths(from.Pkg),
			GRPC: from.Imported.GRPC, Services: from.Imported.Services,
		},
	}
	for _, file := range from.Files {
		lines := from.Fset.File(file.Package)
		u.stubs[lines], u.tests[lines] = IsStub(lines.Name(), file), source.IsTest(lines.Name()) || importsTestLibrary(file)
		u.generated[lines] = source.GeneratorOf(lines.Name(), file) != ""
	}
	if slices.ContainsFunc(u.out.Imports, rpc.DeclaresRules) {
		u.out.Rules = rpc.Rules(from.Files)
	}
	built, files := u.build()
	u.addInitialisers(built.Func("init"))
	for _, file := range files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				u.addDeclared(decl)
			}
		}
	}
	u.addTypes()
	u.findEntries()
	if from.TestsOnly {
		u.out.Funcs = slices.DeleteFunc(u.out.Funcs, func(fn *ir.Func) bool { return !fn.Test })
	}
	return u.out
}

// build makes the SSA of the package, without the bodies that the analysis has no use for.
func (u *unit) build() (*ssa.Package, []*ast.File) {
	u.program = ssa.NewProgram(u.Fset, ssa.BareInits)
	createImports(u.program, u.Pkg, u.Info)
	info := *u.Info
	info.InitOrder = slices.DeleteFunc(slices.Clone(info.InitOrder), func(init *types.Initializer) bool { return u.inStub(init.Rhs.Pos()) })
	info.FileVersions = map[*ast.File]string{}
	files := make([]*ast.File, len(u.Files))
	for i, file := range u.Files {
		files[i] = u.pruned(file)
		info.FileVersions[files[i]] = u.Info.FileVersions[file]
	}
	built := u.program.CreatePackage(u.Pkg, files, &info, false)
	built.Build()
	return built, files
}

func (u *unit) pruned(file *ast.File) *ast.File {
	kept := *file
	kept.Decls = slices.Clone(file.Decls)
	stub, test := u.inStub(file.Package), source.IsTest(u.Fset.File(file.Package).Name())
	for i, decl := range kept.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && decl.Body != nil && (stub || u.TestsOnly && !test || test && !u.examinesErrors(decl)) {
			bare := *decl
			bare.Body = nil
			kept.Decls[i] = &bare
		}
	}
	return &kept
}

func (u *unit) addDeclared(decl *ast.FuncDecl) {
	object, ok := u.Info.Defs[decl.Name].(*types.Func)
	if !ok || object.Name() == "_" {
		return
	}
	switch fn := u.program.FuncValue(object); {
	case fn != nil && len(fn.Blocks) > 0:
		u.function(fn)
	case u.inStub(decl.Pos()) && (decl.Recv == nil || slices.Contains(u.sorts(object.Signature().Results()), ir.Error)):
		u.out.Funcs = append(u.out.Funcs, &ir.Func{
			Key: u.key(object), Name: object.Name(), Package: u.out.Path, Method: decl.Recv != nil, Results: u.sorts(object.Signature().Results()),
		})
	}
}

func (u *unit) inStub(pos token.Pos) bool { return u.stubs[u.Fset.File(pos)] }

func (u *unit) inTest(pos token.Pos) bool { return u.tests[u.Fset.File(pos)] }

func importsTestLibrary(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return rpc.IsTestLibrary(strings.Trim(spec.Path.Value, `"`)) })
}

func importPaths(pkg *types.Package) []string {
	var paths []string
	for _, imported := range pkg.Imports() {
		paths = append(paths, imported.Path())
	}
	slices.Sort(paths)
	return paths
}

// IsStub reports whether one of the common protoc plugins wrote the file. Such files are large, and what their functions
// do is known from their shape, so a driver may leave out their bodies.
func IsStub(name string, file *ast.File) bool {
	plugin, ok := strings.CutPrefix(source.GeneratorOf(name, file), "by protoc-gen-")
	return ok && rpc.WritesStubs(plugin)
}
