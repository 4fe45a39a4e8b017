package fakec

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/shrink"
)

// Checker type-checks the files afresh, with types.Config.FakeImportC as given.
type Checker func(fakeImportC bool) (*types.Info, []types.Error)

// maxRepairs bounds the rounds. One repair can bring the next to light, as in p.a.b.
const maxRepairs = 8

// Check rewrites the files until they are well typed, and returns the errors that C does not explain.
// If there is none, the last call of check describes the files as they are left.
func Check(files []*ast.File, check Checker) []types.Error {
	_, asWritten := check(true)
	Replace(files)
	for round := 0; ; round++ {
		info, errs := check(false)
		if errs = slices.DeleteFunc(errs, shrink.Explains); len(errs) == 0 {
			return nil
		}
		if round < maxRepairs && repair(files, info, errs) {
			continue
		}
		// An error that is there with either stand-in for C is the author's.
		genuine := slices.DeleteFunc(slices.Clone(asWritten), func(err types.Error) bool {
			return strings.Contains(err.Msg, "invalid type") || !anyIn(errs, err.Pos, err.Pos+1)
		})
		if len(genuine) > 0 {
			return genuine
		}
		if !giveUpOn(files, errs) {
			return errs
		}
	}
}

func anyIn(errs []types.Error, start, end token.Pos) bool {
	return slices.ContainsFunc(errs, func(err types.Error) bool { return start <= err.Pos && err.Pos < end })
}

// repair reports whether it changed anything.
func repair(files []*ast.File, info *types.Info, errs []types.Error) (changed bool) {
	r := repairer{info, errs}
	for _, file := range files {
		astutil.Apply(file, nil, func(at *astutil.Cursor) bool {
			if expr, ok := at.Node().(ast.Expr); ok {
				if better := r.repaired(expr, at); better != nil {
					at.Replace(better)
					changed = true
				}
			}
			return true
		})
	}
	return changed
}

type repairer struct {
	info *types.Info
	errs []types.Error
}

// repaired returns what should stand for expr, or nil.
func (r repairer) repaired(expr ast.Expr, at *astutil.Cursor) ast.Expr {
	if r.isC(expr) && wantsTruth(at) {
		return unknown(expr, identAt(expr, "bool"))
	}
	var operand ast.Expr
	switch expr := expr.(type) {
	case *ast.SelectorExpr:
		if r.info.Uses[expr.Sel] == nil && r.pointsToC(expr.X) {
			return identAt(expr, cValue)
		}
		if r.info.Uses[expr.Sel] == nil {
			operand = expr.X
		}
	case *ast.StarExpr:
		operand = expr.X
	case *ast.IndexExpr:
		operand = expr.X
	case *ast.SliceExpr:
		operand = expr.X
	case *ast.CallExpr:
		return r.repairedCall(expr)
	case *ast.CompositeLit:
		if expr.Type != nil && isCType(r.info.TypeOf(expr.Type)) {
			return unknown(expr, expr.Type)
		}
	case *ast.BinaryExpr:
		if (expr.Op == token.EQL || expr.Op == token.NEQ) && !r.valid(expr) && (r.isC(expr.X) || r.isC(expr.Y)) {
			return unknown(expr, identAt(expr, "bool"))
		}
	}
	if operand != nil && r.isC(operand) || r.misfits(expr, at) {
		return identAt(expr, cValue)
	}
	return nil
}

// misfits finds nil and &x where a pointer to a C type was wanted, which is an integer now.
func (r repairer) misfits(expr ast.Expr, at *astutil.Cursor) bool {
	if _, inOperation := at.Parent().(*ast.BinaryExpr); inOperation || at.Name() == "X" {
		return false
	}
	name, isName := expr.(*ast.Ident)
	return (isName && name.Name == "nil" || r.pointsToC(expr)) && slices.ContainsFunc(r.errs, func(err types.Error) bool {
		return err.Pos == expr.Pos() && strings.Contains(err.Msg, "as "+cType+" value")
	})
}

func (r repairer) repairedCall(call *ast.CallExpr) ast.Expr {
	if r.valid(call) || len(call.Args) == 0 || !r.isC(call.Args[0]) && !r.pointsToC(call.Args[0]) {
		return nil
	}
	if r.info.Types[call.Fun].IsType() {
		return unknown(call, call.Fun)
	}
	switch types.ExprString(call.Fun) {
	case "len", "cap":
		return unknown(call, identAt(call, "int"))
	case "unsafe.String":
		return unknown(call, identAt(call, "string"))
	case "unsafe.Slice", "unsafe.Add":
		return identAt(call, cValue)
	}
	return nil
}

func wantsTruth(at *astutil.Cursor) bool {
	switch parent := at.Parent().(type) {
	case *ast.UnaryExpr:
		return parent.Op == token.NOT
	case *ast.BinaryExpr:
		return parent.Op == token.LAND || parent.Op == token.LOR
	}
	return at.Name() == "Cond"
}

func (r repairer) valid(expr ast.Expr) bool {
	typ := r.info.TypeOf(expr)
	return typ != nil && typ != types.Typ[types.Invalid]
}

func (r repairer) isC(expr ast.Expr) bool {
	return !r.info.Types[expr].IsType() && isCType(r.info.TypeOf(expr))
}

func (r repairer) pointsToC(expr ast.Expr) bool {
	pointer, ok := r.info.TypeOf(expr).(*types.Pointer)
	return ok && !r.info.Types[expr].IsType() && isCType(pointer.Elem())
}

// isCType also takes in the Go types that are defined as C types.
func isCType(typ types.Type) bool {
	named, ok := types.Unalias(typ).(*types.Named)
	return ok && named.Underlying() == types.Typ[types.Int64] && named.Obj().Pkg().Scope().Lookup(cType) != nil
}

// unknown returns a value of the type about which nothing is known.
func unknown(at ast.Node, typ ast.Expr) ast.Expr {
	return &ast.TypeAssertExpr{X: identAt(at, cAny), Lparen: at.Pos(), Type: typ, Rparen: at.End() - 1}
}

// giveUpOn drops the function bodies and the variables' values that hold errors, and reports whether there were any.
func giveUpOn(files []*ast.File, errs []types.Error) (changed bool) {
	for _, file := range files {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if decl.Body != nil && anyIn(errs, decl.Body.Pos(), decl.Body.End()) {
					decl.Body, changed = nil, true
				}
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					changed = decl.Tok == token.VAR && dropValue(spec.(*ast.ValueSpec), errs) || changed
				}
			}
		}
	}
	return changed
}

func dropValue(spec *ast.ValueSpec, errs []types.Error) bool {
	if len(spec.Values) == 0 || !anyIn(errs, spec.Values[0].Pos(), spec.End()) {
		return false
	}
	if literal, ok := spec.Values[0].(*ast.CompositeLit); ok && spec.Type == nil {
		spec.Type = literal.Type
	} else if spec.Type == nil {
		spec.Type = identAt(spec.Values[0], cType)
	}
	spec.Values = nil
	return true
}
