package extract

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// examinesErrors reports whether a function of a test file matters: it takes or returns an error, reads the text or
// the code of one, or hands one to a helper. Most tests only ask whether there is an error.
func (u *unit) examinesErrors(decl *ast.FuncDecl) bool {
	object, ok := u.Info.Defs[decl.Name].(*types.Func)
	if !ok || u.Imported.GRPC == "" && len(u.Imported.Services) == 0 {
		return false
	}
	for _, sort := range slices.Concat(u.sorts(object.Signature().Params()), u.sorts(object.Signature().Results())) {
		if sort.Decisive() {
			return true
		}
	}
	for node := range ast.Preorder(decl.Body) {
		if call, ok := node.(*ast.CallExpr); ok && u.examines(call) {
			return true
		}
	}
	return false
}

func (u *unit) examines(call *ast.CallExpr) bool {
	callee, ok := typeutil.Callee(u.Info, call).(*types.Func)
	if !ok {
		return false
	}
	key := u.key(callee)
	if role := rpc.FuncOf(key).Role; role == rpc.Converts || role == rpc.GivesText || key == "error.Error" {
		return true
	}
	standard := callee.Pkg() == nil || callee.Pkg() != u.Pkg && rpc.IsStandard(callee.Pkg().Path())
	if rpc.AssertionOf(key) == rpc.AssertsOther || standard && !strings.HasPrefix(key, "fmt.Sprint") {
		return false
	}
	return slices.ContainsFunc(call.Args, func(arg ast.Expr) bool { return u.Info.TypeOf(arg) != nil && isError(u.Info.TypeOf(arg)) })
}
