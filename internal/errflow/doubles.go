package errflow

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// isDouble reports whether the function belongs to a mock, a fake or a package of helpers for tests.
func (f *function) isDouble() bool {
	root := f.outermost()
	if recv := root.Signature.Recv(); recv != nil && f.unit.isDoubleType(recv.Type()) {
		return true
	}
	return f.unit.isDoublePackage(f.unit.pass.Pkg) || root.Pos().IsValid() && source.IsDoubleFile(f.unit.pass.Fset.File(root.Pos()).Name())
}

func (u *unit) isDoubleType(t types.Type) bool {
	named := rpc.NamedOf(t)
	return named != nil && named.Obj().Pkg() != nil && (source.IsDoubleType(named.Obj().Name()) || u.isDoublePackage(named.Obj().Pkg()))
}

func (u *unit) isDoublePackage(pkg *types.Package) bool {
	if known, ok := u.doubles[pkg]; ok {
		return known
	}
	path := pkg.Path()
	if u.pass.Module != nil {
		path = strings.TrimPrefix(path, u.pass.Module.Path)
	}
	return memo(&u.doubles, pkg, source.IsDoublePackage(path) || strings.Contains(path, "/test"))
}

// asserts reports whether the function is a test, or part of a suite that tests share, which lives in an ordinary file.
func (f *function) asserts() bool {
	return f.test || f.unit.suites[f.unit.pass.Fset.File(f.Pos())]
}

func (u *unit) findSuites() {
	for _, file := range u.pass.Files {
		if slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return rpc.IsTestLibrary(strings.Trim(spec.Path.Value, `"`)) }) {
			memo(&u.suites, u.pass.Fset.File(file.Package), true)
		}
	}
}
