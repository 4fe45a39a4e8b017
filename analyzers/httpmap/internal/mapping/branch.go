package mapping

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"net/http"
	"slices"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// branch is the statements that run for some codes, or for some statuses.
type branch struct {
	guard
	body []ast.Stmt
}

// guard is the values that a condition lets through.
type guard struct {
	direction Direction
	keys      []int
	isRange   bool
	status    []number
}

func (f finder) branches(node ast.Node) []branch {
	var found []branch
	switch stmt := node.(type) {
	case *ast.IfStmt:
		if g, ok := f.condition(stmt.Cond); ok {
			found = append(found, branch{g, stmt.Body.List})
		}
	case *ast.SwitchStmt:
		var tests []ast.Expr
		for _, clause := range stmt.Body.List {
			clause, _ := clause.(*ast.CaseClause)
			if tests = append(tests, clause.List...); len(clause.Body) == 1 && isFallthrough(clause.Body[0]) {
				continue
			}
			if g, ok := f.anyOf(stmt.Tag, tests); ok {
				found = append(found, branch{g, clause.Body})
			}
			tests = nil
		}
	}
	return found
}

func isFallthrough(stmt ast.Stmt) bool {
	jump, ok := stmt.(*ast.BranchStmt)
	return ok && jump.Tok == token.FALLTHROUGH
}

// anyOf joins alternatives: values that the subject may equal or, with no subject, conditions. It passes over those it cannot read.
func (f finder) anyOf(subject ast.Expr, tests []ast.Expr) (guard, bool) {
	var joined guard
	for _, test := range tests {
		g, ok := f.condition(test)
		if subject != nil {
			g, ok = f.compare(subject, token.EQL, test)
		}
		if ok && (joined.direction == 0 || joined.direction == g.direction) {
			joined = guard{g.direction, append(joined.keys, g.keys...), joined.isRange || g.isRange, append(joined.status, g.status...)}
		}
	}
	return joined, joined.direction != 0
}

func (f finder) condition(expr ast.Expr) (guard, bool) {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.BinaryExpr:
		switch expr.Op {
		case token.LOR:
			return f.anyOf(nil, []ast.Expr{expr.X, expr.Y})
		case token.LAND:
			return f.both(expr.X, expr.Y)
		case token.EQL:
			if f.Info.Types[expr.X].Value != nil {
				return f.compare(expr.Y, expr.Op, expr.X)
			}
		default:
		}
		return f.compare(expr.X, expr.Op, expr.Y)
	case *ast.CallExpr:
		if f.Callee(expr) == "slices.Contains" && len(expr.Args) == 2 {
			items, _ := f.Items(govalue.Value{Expr: expr.Args[0]})
			var values []ast.Expr
			for _, item := range items {
				values = append(values, item.Expr)
			}
			return f.anyOf(expr.Args[1], values)
		}
	}
	return guard{}, false
}

// both reads x && y. Any real second condition makes the branch a special case, which is not judged.
func (f finder) both(x, y ast.Expr) (guard, bool) {
	left, leftOK := f.condition(x)
	right, rightOK := f.condition(y)
	switch {
	case leftOK && rightOK:
		left.keys = slices.DeleteFunc(left.keys, func(key int) bool { return !slices.Contains(right.keys, key) })
		left.status = append(left.status, right.status...)
		return left, left.isRange && right.isRange && len(left.keys) > 0
	case leftOK:
		return left, f.isPresence(y)
	default:
		return right, rightOK && f.isPresence(x)
	}
}

// isPresence reports whether a condition only says that there is something to look at: ok, err != nil or errors.As.
func (f finder) isPresence(expr ast.Expr) bool {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		return expr.Name == "ok"
	case *ast.BinaryExpr:
		return expr.Op == token.NEQ && f.Info.Types[expr.Y].IsNil() || expr.Op == token.LAND && f.isPresence(expr.X) && f.isPresence(expr.Y)
	case *ast.CallExpr:
		return f.Callee(expr) == "errors.As"
	}
	return false
}

func (f finder) compare(subject ast.Expr, op token.Token, value ast.Expr) (guard, bool) {
	if code, ok := f.code(value); ok {
		return guard{direction: ToHTTP, keys: []int{code}}, op == token.EQL
	}
	if class, ok := ast.Unparen(subject).(*ast.BinaryExpr); ok && op == token.EQL {
		return f.class(class, value)
	}
	holds := statusHolder.MatchString(types.ExprString(f.unconverted(subject)))
	status, isStatus := f.status(value)
	status.sure = status.sure && isStatus || holds
	switch op {
	case token.EQL:
		return guard{FromHTTP, []int{status.value}, false, []number{status}}, isStatus
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		g := guard{direction: FromHTTP, isRange: true, status: []number{{minStatus, status.sure}}}
		if _, ok := f.integer(value); !ok || !status.sure && !saysHTTP.MatchString(types.ExprString(subject)) {
			return g, false
		}
		for key := minStatus; key <= maxStatus; key++ {
			if constant.Compare(constant.MakeInt64(int64(key)), op, f.Info.Types[value].Value) {
				g.keys = append(g.keys, key)
			}
		}
		return g, len(g.keys) > 0
	default:
		return guard{}, false
	}
}

// class reads status/100 == digit.
func (f finder) class(quotient *ast.BinaryExpr, value ast.Expr) (guard, bool) {
	const size = 100
	divisor, _ := f.integer(quotient.Y)
	digit, ok := f.integer(value)
	g := guard{direction: FromHTTP, isRange: true, status: []number{{digit * size, true}}}
	for i := range size {
		g.keys = append(g.keys, digit*size+i)
	}
	return g, ok && quotient.Op == token.QUO && divisor == size && statusHolder.MatchString(types.ExprString(quotient.X))
}

// fallback returns the row for the last resort of a function that is one switch from codes to statuses.
// Its key is Internal if no branch has that code, since that is what a fallback must suit.
func (f finder) fallback(decl inspector.Cursor, tested []int) (Row, bool) {
	function, ok := decl.Node().(*ast.FuncDecl)
	if !ok || len(tested) < 2 || function.Body == nil || len(function.Body.List) > 2 {
		return Row{}, false
	}
	table, ok := function.Body.List[0].(*ast.SwitchStmt)
	if !ok || table.Tag == nil {
		return Row{}, false
	}
	last := branch{guard{direction: ToHTTP}, function.Body.List[1:]}
	for _, clause := range table.Body.List {
		if clause, _ := clause.(*ast.CaseClause); clause.List == nil {
			last.body = clause.Body
		}
	}
	row, ok := f.row(last)
	if row.Result < http.StatusInternalServerError && !slices.Contains(tested, int(catalog.Internal)) {
		row.Keys = []int{int(catalog.Internal)}
	}
	return row, ok && !row.Acts
}
