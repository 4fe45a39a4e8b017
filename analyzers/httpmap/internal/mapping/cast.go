package mapping

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Casts returns the conversions of a code to a number that is then used as an HTTP status.
func Casts(index *govalue.Index) []ast.Expr {
	c := castFinder{finder: finder{index}, seen: map[ast.Expr]bool{}}
	for at := range index.Root.Preorder() {
		for _, status := range c.statusesAt(at) {
			c.trace(govalue.Value{Expr: status}, status)
		}
	}
	return c.found
}

type castFinder struct {
	finder
	seen  map[ast.Expr]bool
	found []ast.Expr
}

// statusesAt returns the operands of a node that are used as an HTTP status.
func (c *castFinder) statusesAt(at inspector.Cursor) []ast.Expr {
	var statuses []ast.Expr
	add := func(holder types.Object, value ast.Expr) {
		if variable, ok := holder.(*types.Var); ok && variable != nil && rpc.IsHTTPStatus(variable) {
			statuses = append(statuses, value)
		}
	}
	switch node := at.Node().(type) {
	case *ast.CallExpr:
		if method, ok := node.Fun.(*ast.SelectorExpr); ok && method.Sel.Name == "WriteHeader" && len(node.Args) == 1 {
			return node.Args // on any wrapper of a response writer
		}
		for i, arg := range node.Args {
			add(c.parameter(node, i), arg)
		}
	case *ast.KeyValueExpr:
		add(c.Object(node.Key), node.Value)
	case *ast.AssignStmt:
		add(c.Object(node.Lhs[0]), node.Rhs[0])
	case *ast.ReturnStmt:
		if name := nameOf(at); len(node.Results) == 1 && saysHTTP.MatchString(name) && statusHolder.MatchString(name) &&
			types.Identical(c.Info.TypeOf(node.Results[0]), types.Typ[types.Int]) {
			return node.Results
		}
	}
	return statuses
}

// trace follows a status back through conversions, variables, parameters and results, looking for a code.
func (c *castFinder) trace(v govalue.Value, written ast.Expr) {
	if c.seen[v.Expr] || v.TooDeep() || c.mayHoldStatus(v.Expr) {
		return
	}
	c.seen[v.Expr] = true
	if c.isCode(v.Expr) {
		c.found = append(c.found, written)
		return
	}
	if call, ok := v.Expr.(*ast.CallExpr); ok && c.Info.Types[call.Fun].IsType() {
		c.trace(v.With(call.Args[0]), call)
		return
	}
	sources := slices.Concat(c.Choices(v), c.Arguments(v))
	if next, ok := c.Step(v); ok {
		sources = []govalue.Value{next}
	}
	for _, source := range sources {
		c.trace(source, source.Expr)
	}
}

func (c *castFinder) isCode(expr ast.Expr) bool {
	if value, ok := c.integer(expr); ok && value >= minStatus {
		return false
	}
	member := expr
	if call, ok := expr.(*ast.CallExpr); ok {
		member = call.Fun
	}
	return rpc.IsStatusCode(c.Info.TypeOf(expr)) || rpc.IsCodeNumber(c.Object(member))
}

// mayHoldStatus reports whether the function around an expression compares it with a number above the codes.
// Some projects carry HTTP statuses in codes, and tell them apart that way.
func (c *castFinder) mayHoldStatus(expr ast.Expr) bool {
	at, ok := c.Root.FindNode(expr)
	if !ok {
		return false
	}
	for function := range at.Enclosing((*ast.FuncDecl)(nil)) {
		for test := range function.Preorder((*ast.BinaryExpr)(nil)) {
			comparison, _ := test.Node().(*ast.BinaryExpr)
			bound, isNumber := c.integer(comparison.Y)
			isBound := isNumber && bound >= int(catalog.Unauthenticated) && isOrder(comparison.Op)
			if isBound && types.ExprString(c.unconverted(comparison.X)) == types.ExprString(c.unconverted(expr)) {
				return true
			}
		}
	}
	return false
}

func isOrder(op token.Token) bool {
	return op == token.LSS || op == token.LEQ || op == token.GTR || op == token.GEQ || op == token.QUO
}
