package extract

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// createImports gives the program only the imported functions and variables that the package names, each declared with no
// body. Given no file, ssa would create every member and every method of each import, for every importer.
func createImports(program *ssa.Program, pkg *types.Package, info *types.Info) {
	files := map[*types.Package]*ast.File{}
	for _, imported := range pkg.Imports() {
		files[imported] = &ast.File{}
	}
	declared := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	seen := map[types.Object]bool{}
	for name, object := range info.Uses {
		home := object.Pkg()
		if home == pkg || home == nil || object.Parent() != home.Scope() || seen[object] {
			continue
		}
		seen[object], declared.Defs[name] = true, object
		switch file := files[home]; object.(type) {
		case *types.Func:
			file.Decls = append(file.Decls, &ast.FuncDecl{Name: name, Type: &ast.FuncType{}})
		case *types.Var:
			file.Decls = append(file.Decls, &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}}}})
		}
	}
	for _, imported := range pkg.Imports() {
		program.CreatePackage(imported, []*ast.File{files[imported]}, declared, true)
	}
}
