package retryable

import (
	"go/ast"
	"go/token"
	"regexp"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

var (
	// aboutPolicies matches the name of a test whose subject is the policy, or a fault.
	aboutPolicies = regexp.MustCompile(`(?i)retr[yi]|config|policy|invalid|bad|broken|malformed|reject|refuse|ignore|fail|error|^Fuzz`)
	// expectsFailure matches the assertions and table fields of a test that wants an error.
	expectsFailure = regexp.MustCompile(`^(Error(Is|As|Contains)|EqualError|NotNil|Panics|MatchError|(?i:(want|expect(ed)?|should)(err|fail)\w*))$`)
)

// onPurpose reports whether a policy is a test's input, which may well be bad.
// In a test file, only a policy that is put to use by a function that is about something else is judged.
func onPurpose(pass *rule.Pass, policy ast.Node, used bool) bool {
	if !source.IsTest(pass.Span(policy).Start.File) {
		return false
	}
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && used && function.Pos() <= policy.Pos() && policy.Pos() < function.End() {
				return aboutPolicies.MatchString(function.Name.Name) || wantsError(pass, function)
			}
		}
	}
	return true
}

func wantsError(pass *rule.Pass, function *ast.FuncDecl) bool {
	for node := range ast.Preorder(function) {
		switch node := node.(type) {
		case *ast.Ident:
			if expectsFailure.MatchString(node.Name) {
				return true
			}
		case *ast.BinaryExpr: // if err == nil { t.Fatal(...) }
			if node.Op == token.EQL && pass.TypesInfo.Types[node.Y].IsNil() && isError(pass, node.X) {
				return true
			}
		case *ast.CallExpr: // require.Error(t, err), as opposed to t.Error(err)
			if method, ok := node.Fun.(*ast.SelectorExpr); ok && method.Sel.Name == "Error" && len(node.Args) > 1 && isError(pass, node.Args[1]) {
				return true
			}
		}
	}
	return false
}

func isError(pass *rule.Pass, expr ast.Expr) bool {
	t := pass.TypesInfo.TypeOf(expr)
	return t != nil && t.String() == "error"
}
