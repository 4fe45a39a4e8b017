// Package fakec makes a package that imports "C" into plain Go, without running cgo, so that its Go can be analysed.
//
// Every C type becomes one integer type, and every C value an unknown of that type. Where Go code needs more of a value,
// such as a field or a truth value, the expression becomes an unknown of the type that is needed. A function that is
// still ill-typed after that loses its body, which makes it opaque.
package fakec

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ast/astutil"
)

// The names that Replace declares. Functions are variables, so that nothing is known about their results.
const (
	cType      = "_Ctype"
	cValue     = "_Cvalue"
	cAny       = "_Cany"
	cCall      = "_Ccall"
	cCallErrno = "_CcallErrno"
	cGoString  = "_CgoString"
	cGoBytes   = "_CgoBytes"
)

// Replace rewrites every mention of C, and removes its import.
func Replace(files []*ast.File) {
	r := &replacer{constants: map[string]int{}}
	var home *ast.File
	var end token.Pos
	for _, file := range files {
		if written := file.End(); removeImport(file) {
			home, end = file, written
			astutil.Apply(file, r.enter, nil)
		}
	}
	if home != nil {
		home.Decls = append(home.Decls, declarations(end-1)...)
	}
}

func removeImport(file *ast.File) bool {
	i := slices.IndexFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
	if i < 0 {
		return false
	}
	unwanted := file.Imports[i]
	file.Imports = slices.Delete(file.Imports, i, i+1)
	file.Decls = slices.DeleteFunc(file.Decls, func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		if !ok || group.Tok != token.IMPORT {
			return false
		}
		group.Specs = slices.DeleteFunc(group.Specs, func(spec ast.Spec) bool { return spec == ast.Spec(unwanted) })
		return len(group.Specs) == 0
	})
	removeImport(file)
	return true
}

type replacer struct{ constants map[string]int }

func (r *replacer) enter(at *astutil.Cursor) bool {
	switch node := at.Node().(type) {
	case *ast.GenDecl:
		if node.Tok == token.CONST {
			astutil.Apply(node, r.enterConstant, nil)
		}
	case *ast.ArrayType:
		if node.Len != nil {
			node.Len = astutil.Apply(node.Len, r.enterConstant, nil).(ast.Expr)
		}
	case *ast.CallExpr:
		if name := nameInC(node.Fun); name != "" {
			node.Fun = identAt(node.Fun, functionFor(name, at.Parent()))
		}
	case *ast.CompositeLit:
		if nameInC(node.Type) != "" {
			at.Replace(identAt(node, cValue))
			return false
		}
	case *ast.SelectorExpr, *ast.StarExpr:
		if nameInC(node.(ast.Expr)) != "" {
			at.Replace(identAt(node, nameFor(at)))
			return false
		}
	}
	return true
}

// enterConstant gives each C constant a value of its own, so that the cases of a switch stay distinct.
func (r *replacer) enterConstant(at *astutil.Cursor) bool {
	switch node := at.Node().(type) {
	case *ast.CallExpr:
		if nameInC(node.Fun) != "" {
			node.Fun = identAt(node.Fun, cType)
		}
	case *ast.SelectorExpr:
		name := nameInC(node)
		if name == "" || nameFor(at) == cType {
			return false
		}
		if r.constants[name] == 0 {
			r.constants[name] = len(r.constants) + 1
		}
		at.Replace(&ast.BasicLit{ValuePos: node.Pos(), Kind: token.INT, Value: strconv.Itoa(r.constants[name])})
	}
	return true
}

// nameInC returns the name in C.name, *C.name or (*C.name), or "".
func nameInC(expr ast.Expr) string {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.StarExpr:
		return nameInC(expr.X)
	case *ast.SelectorExpr:
		if qualifier, ok := expr.X.(*ast.Ident); ok && qualifier.Name == "C" {
			return expr.Sel.Name
		}
	}
	return ""
}

// nameFor tells a type from a value by where it stands.
func nameFor(at *astutil.Cursor) string {
	switch at.Parent().(type) {
	case *ast.MapType, *ast.ChanType, *ast.ArrayType, *ast.Ellipsis:
		return cType
	}
	if at.Name() == "Type" {
		return cType
	}
	return cValue
}

// functionFor treats a conversion to a C type as one more call.
func functionFor(name string, parent ast.Node) string {
	switch name {
	case "GoString", "GoStringN":
		return cGoString
	case "GoBytes":
		return cGoBytes
	}
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		if len(parent.Lhs) == 2 && len(parent.Rhs) == 1 {
			return cCallErrno
		}
	case *ast.ValueSpec:
		if len(parent.Names) == 2 && len(parent.Values) == 1 {
			return cCallErrno
		}
	}
	return cCall
}

func identAt(node ast.Node, name string) *ast.Ident {
	return &ast.Ident{NamePos: node.Pos(), Name: name}
}

// declarations end at the last byte of a file, since a file ends where its last declaration does.
func declarations(last token.Pos) []ast.Decl {
	anything := func() ast.Expr { return &ast.InterfaceType{Methods: &ast.FieldList{}} }
	variable := func(name string, typ ast.Expr) ast.Spec {
		return &ast.ValueSpec{Names: []*ast.Ident{ast.NewIdent(name)}, Type: typ}
	}
	function := func(name string, results ...ast.Expr) ast.Spec {
		signature := &ast.FuncType{
			Params:  &ast.FieldList{List: []*ast.Field{{Type: &ast.Ellipsis{Elt: anything()}}}},
			Results: &ast.FieldList{},
		}
		for _, result := range results {
			signature.Results.List = append(signature.Results.List, &ast.Field{Type: result})
		}
		return variable(name, signature)
	}
	return []ast.Decl{
		&ast.GenDecl{Tok: token.TYPE, TokPos: last, Lparen: last, Rparen: last, Specs: []ast.Spec{&ast.TypeSpec{Name: ast.NewIdent(cType), Type: ast.NewIdent("int64")}}},
		&ast.GenDecl{Tok: token.VAR, TokPos: last, Lparen: last, Rparen: last, Specs: []ast.Spec{
			variable(cValue, ast.NewIdent(cType)),
			variable(cAny, anything()),
			function(cCall, ast.NewIdent(cType)),
			function(cCallErrno, ast.NewIdent(cType), ast.NewIdent("error")),
			function(cGoString, ast.NewIdent("string")),
			function(cGoBytes, &ast.ArrayType{Elt: ast.NewIdent("byte")}),
		}},
	}
}
