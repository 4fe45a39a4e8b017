package mapping

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// table returns the rows of a map, of an array indexed by code, or of a list of structs that each pair a code with a status.
func (f finder) table(literal *ast.CompositeLit) []Row {
	var rows []Row
	for i, element := range literal.Elts {
		if field, _ := f.field(literal, i, element); field != nil {
			return nil
		}
		row, ok := Row{}, false
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			row, ok = f.keyed(pair.Key, pair.Value)
			element = pair.Value
		}
		if !ok {
			row, ok = f.paired(element)
		}
		if ok {
			rows = append(rows, row)
		}
	}
	if !pairsStatuses(rows) {
		return slices.DeleteFunc(rows, func(row Row) bool { return row.unnamed })
	}
	return rows
}

// pairsStatuses reports whether some number in a table is the telling status of a code in it, which an id or a count is not.
func pairsStatuses(rows []Row) bool {
	usual := map[int]bool{}
	for _, row := range rows {
		if row.Direction == FromHTTP {
			usual[catalog.Code(row.Result).HTTP()] = true
		} else {
			usual[catalog.Code(row.Keys[0]).HTTP()] = true
		}
	}
	return slices.ContainsFunc(rows, func(row Row) bool { return row.unnamed && row.status[0].value%100 != 0 && usual[row.status[0].value] })
}

// entry returns the row of m[key] = value.
func (f finder) entry(stmt *ast.AssignStmt) []Row {
	if target, ok := stmt.Lhs[0].(*ast.IndexExpr); ok && stmt.Tok == token.ASSIGN {
		if row, ok := f.keyed(target.Index, stmt.Rhs[0]); ok {
			return []Row{row}
		}
	}
	return nil
}

func (f finder) keyed(key, value ast.Expr) (Row, bool) {
	if f.Info.Types[key].Value == nil {
		return Row{}, false
	}
	g, ok := f.compare(key, token.EQL, key)
	if !ok {
		return Row{}, false
	}
	return f.rowOf(g, f.results(nil, result{expr: value}))
}

// paired reads a struct with one code and one status. The field that the package searches by is the key.
func (f finder) paired(element ast.Expr) (Row, bool) {
	if address, ok := element.(*ast.UnaryExpr); ok {
		element = address.X
	}
	literal, ok := element.(*ast.CompositeLit)
	if !ok {
		return Row{}, false
	}
	var codes, statuses, unnamed []Row
	var codeField, statusField, unnamedField *types.Var
	for i, part := range literal.Elts {
		field, value := f.field(literal, i, part)
		if field == nil {
			return Row{}, false
		}
		if code, ok := f.code(value); ok {
			codes, codeField = append(codes, Row{Result: code, At: value}), field
		} else if status, ok := f.statusOf(held(value, field, false)); ok {
			statuses, statusField = append(statuses, Row{Result: status.value, At: value, status: []number{status}}), field
		} else if status, ok := f.statusOf(result{expr: value, holder: field.Name()}); ok {
			unnamed, unnamedField = append(unnamed, Row{Result: status.value, At: value, status: []number{status}, unnamed: true}), field
		}
	}
	if statuses == nil {
		statuses, statusField = unnamed, unnamedField
	}
	if len(codes) != 1 || len(statuses) != 1 {
		return Row{}, false
	}
	row, code := statuses[0], codes[0]
	row.Direction, row.Keys = Both, []int{code.Result}
	switch byCode, byStatus := f.isSearchedBy(codeField), f.isSearchedBy(statusField); {
	case byCode:
		row.Direction = ToHTTP
	case byStatus:
		row.Direction, row.Keys, row.Result, row.At = FromHTTP, []int{row.Result}, code.Result, code.At
	}
	return row, true
}

func (f finder) isSearchedBy(field *types.Var) bool {
	for at := range f.Root.Preorder((*ast.BinaryExpr)(nil)) {
		test, _ := at.Node().(*ast.BinaryExpr)
		if test.Op == token.EQL && (f.Object(test.X) == field && f.Info.Types[test.Y].Value == nil || f.Object(test.Y) == field) {
			return true
		}
	}
	return false
}
