package mapping

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// result is an expression that a branch or an entry yields, or hands to a call.
type result struct {
	expr   ast.Expr
	holder string // the variable, field or parameter that takes it
	// wrapped marks an argument or a field, which is a status only if some name says so.
	wrapped bool
	acts    bool
	isHTTP  bool // its holder is an HTTP library's status
}

// row returns the row of a branch whose own statements, outside any further condition, name one result.
func (f finder) row(b branch) (Row, bool) {
	var results []result
	for _, stmt := range b.body {
		switch stmt := stmt.(type) {
		case *ast.ReturnStmt:
			for _, expr := range stmt.Results {
				results = f.results(results, result{expr: expr})
			}
		case *ast.AssignStmt:
			for i, expr := range stmt.Rhs {
				results = f.results(results, result{expr: expr, holder: types.ExprString(stmt.Lhs[i])})
			}
		case *ast.ExprStmt:
			results = f.results(results, result{expr: stmt.X})
		}
	}
	return f.rowOf(b.guard, results)
}

// results appends the constants of an expression: itself, or the arguments and fields inside it.
func (f finder) results(found []result, r result) []result {
	if f.Info.Types[r.expr].Value != nil {
		return append(found, r)
	}
	switch expr := ast.Unparen(r.expr).(type) {
	case *ast.UnaryExpr:
		r.expr = expr.X
		return f.results(found, r)
	case *ast.SelectorExpr: // the receiver in status.New(c, m).Err()
		r.expr = expr.X
		return f.results(found, r)
	case *ast.CallExpr:
		found = f.results(found, result{expr: expr.Fun})
		for i, arg := range expr.Args {
			// A variadic argument is printed or logged.
			if parameter := f.parameter(expr, i); parameter != nil && f.Callee(expr) != "net/http.StatusText" || f.Info.Types[arg].Value == nil {
				found = f.results(found, held(arg, parameter, true))
			}
		}
	case *ast.CompositeLit:
		for i, element := range expr.Elts {
			if field, value := f.field(expr, i, element); field != nil {
				found = f.results(found, held(value, field, r.acts))
			}
		}
	}
	return found
}

func held(expr ast.Expr, by *types.Var, acts bool) result {
	r := result{expr: expr, wrapped: true, acts: acts}
	if by != nil {
		r.holder, r.isHTTP = by.Name(), rpc.IsHTTPStatus(by)
	}
	return r
}

// parameter returns the parameter for a call's i-th argument, or nil if it is variadic or the call is a conversion.
func (f finder) parameter(call *ast.CallExpr, i int) *types.Var {
	signature, ok := f.Info.TypeOf(call.Fun).Underlying().(*types.Signature)
	if !ok || i >= signature.Params().Len() || signature.Variadic() && i == signature.Params().Len()-1 {
		return nil
	}
	return signature.Params().At(i)
}

// field returns the field that the i-th element of a literal sets, or nil if the literal is no struct.
func (f finder) field(literal *ast.CompositeLit, i int, element ast.Expr) (*types.Var, ast.Expr) {
	t := f.Info.TypeOf(literal).Underlying()
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	fields, ok := t.(*types.Struct)
	if !ok {
		return nil, nil
	}
	if pair, ok := element.(*ast.KeyValueExpr); ok {
		field, _ := f.Object(pair.Key).(*types.Var)
		return field, pair.Value
	}
	return fields.Field(i), element
}

// rowOf pairs a guard with the results of the other kind, if they all agree.
func (f finder) rowOf(g guard, results []result) (Row, bool) {
	var rows []Row
	for _, r := range results {
		row := Row{Direction: g.direction, Keys: g.keys, Range: g.isRange, At: r.expr, Acts: r.acts, status: g.status}
		var ok bool
		if g.direction == FromHTTP {
			row.Result, ok = f.code(r.expr)
		} else {
			var status number
			status, ok = f.statusOf(r)
			row.Result, row.status = status.value, []number{status}
		}
		if ok {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 || slices.ContainsFunc(rows, func(row Row) bool { return row.Result != rows[0].Result }) {
		return Row{}, false
	}
	return rows[0], true
}

func (f finder) statusOf(r result) (number, bool) {
	status, ok := f.status(r.expr)
	status.sure = status.sure || r.isHTTP || statusHolder.MatchString(r.holder) || saysHTTP.MatchString(r.holder) && !saysOtherUnit.MatchString(r.holder)
	return status, ok && (status.sure || (!r.wrapped || r.holder == "code") && !saysOtherUnit.MatchString(r.holder))
}
