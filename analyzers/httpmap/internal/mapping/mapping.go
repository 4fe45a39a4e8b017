// Package mapping finds where a package converts between gRPC codes and HTTP statuses: switches, if-chains and tables.
package mapping

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Direction says what a row converts to.
type Direction int

// The directions. Both is a table that pairs codes with statuses, and may be read either way.
const (
	ToHTTP Direction = iota + 1
	FromHTTP
	Both
)

// Row is one branch or entry of a conversion. For Both, the key is the code.
type Row struct {
	Direction Direction
	Keys      []int
	// Range holds if the keys are given by bounds, as a fallback, and not listed.
	Range  bool
	Result int
	At     ast.Expr // the result
	// Lone marks a test in a function that handles one case, and so is no table.
	Lone bool
	// Acts marks a result that is passed to a call, such as a response writer or a constructor, and not just yielded.
	Acts bool

	status []number // the row's HTTP side
	// unnamed marks a status in a field whose name does not say that it is one.
	unnamed bool
}

// Rows returns the rows of the package's conversions.
func Rows(index *govalue.Index) []Row {
	f := finder{index}
	var rows []Row
	for file := range index.Root.Children() {
		for decl := range file.Children() {
			rows = append(rows, f.inDeclaration(decl)...)
		}
	}
	return rows
}

type finder struct{ *govalue.Index }

func (f finder) inDeclaration(decl inspector.Cursor) []Row {
	var tables, branches []Row
	var tested []int // the codes that have a branch
	cases := map[string]bool{}
	for at := range decl.Preorder((*ast.CompositeLit)(nil), (*ast.AssignStmt)(nil), (*ast.SwitchStmt)(nil), (*ast.IfStmt)(nil)) {
		switch node := at.Node().(type) {
		case *ast.CompositeLit:
			tables = append(tables, aboutHTTP(f.table(node), nameOf(at))...)
		case *ast.AssignStmt:
			tables = append(tables, aboutHTTP(f.entry(node), types.ExprString(node.Lhs[0]))...)
		default:
			for _, branch := range f.branches(node) {
				cases[fmt.Sprint(branch.direction, branch.keys)] = true
				if branch.direction == ToHTTP {
					tested = append(tested, branch.keys...)
				}
				if row, ok := f.row(branch); ok {
					branches = append(branches, row)
				}
			}
		}
	}
	if row, ok := f.fallback(decl, tested); ok {
		branches = append(branches, row)
	}
	for i := range branches {
		branches[i].Lone = len(cases) == 1 && branches[i].Acts
	}
	for _, direction := range []Direction{ToHTTP, FromHTTP} {
		oneWay := slices.DeleteFunc(slices.Clone(branches), func(row Row) bool { return row.Direction != direction })
		tables = append(tables, aboutHTTP(oneWay, nameOf(decl))...)
	}
	return tables
}

// nameOf returns the name of the function or the variable that a node is part of.
func nameOf(at inspector.Cursor) string {
	for outer := range at.Enclosing() {
		switch node := outer.Node().(type) {
		case *ast.FuncDecl:
			return node.Name.Name
		case *ast.ValueSpec:
			return node.Names[0].Name
		case *ast.AssignStmt:
			if node.Tok == token.DEFINE {
				return types.ExprString(node.Lhs[0])
			}
		}
	}
	return ""
}

// UsesCodes is the cheap test of whether a package can have anything to find.
func UsesCodes(info *types.Info) bool {
	for _, object := range info.Uses {
		t := object.Type()
		if signature, ok := t.(*types.Signature); ok && signature.Results().Len() == 1 {
			t = signature.Results().At(0).Type()
		}
		if rpc.IsStatusCode(t) || rpc.IsCodeNumber(object) {
			return true
		}
	}
	return false
}
