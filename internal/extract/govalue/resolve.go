package govalue

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"
)

const (
	// maxSteps bounds how far a value is followed, which also ends recursion.
	maxSteps = 64
	// farStep is the cost of a step that fans out over the whole package.
	farStep = maxSteps / 4
)

// Value is an expression, with the arguments of the calls that led to it.
type Value struct {
	Expr ast.Expr
	// Changed holds if some part of the value may be written to after Expr made it.
	Changed bool

	arguments map[types.Object]Value
	steps     int
}

// With returns another expression of the same function as v.
func (v Value) With(expr ast.Expr) Value {
	v.Expr = expr
	v.steps++
	return v
}

// TooDeep reports whether v is too far from where the search began to be followed further.
func (v Value) TooDeep() bool { return v.steps > maxSteps }

// Resolve follows names, fields, conversions and calls of the package's functions to the expression that makes the value.
// It stops at a name whose value is not one expression.
func (x *Index) Resolve(v Value) Value {
	for !v.TooDeep() {
		next, ok := x.Step(v)
		if !ok {
			break
		}
		v = next
	}
	return v
}

// Step is one step of Resolve.
func (x *Index) Step(v Value) (Value, bool) {
	switch expr := v.Expr.(type) {
	case *ast.ParenExpr:
		return v.With(expr.X), true
	case *ast.StarExpr:
		return v.With(expr.X), true
	case *ast.UnaryExpr:
		return v.With(expr.X), expr.Op == token.AND
	case *ast.Ident:
		if value := x.constants[x.Info.Uses[expr]]; value != nil {
			return v.With(value), x.isString(expr)
		}
		if parts, ok := x.Parts(v); ok && len(parts) == 1 && !parts[0].Added {
			return parts[0].Value, true
		}
	case *ast.SelectorExpr:
		return x.field(v, expr)
	case *ast.CallExpr:
		if x.Info.Types[expr.Fun].IsType() {
			return v.With(expr.Args[0]), IsText(x.Info.TypeOf(expr)) && IsText(x.Info.TypeOf(expr.Args[0]))
		}
		if results := x.results(v, expr); len(results) == 1 {
			return results[0], true
		}
	}
	return v, false
}

// Constant returns the constant that v resolves to, or nil.
func (x *Index) Constant(v Value) constant.Value {
	if value := x.Info.Types[v.Expr].Value; value != nil {
		return value
	}
	return x.Info.Types[x.Resolve(v).Expr].Value
}

func (x *Index) isString(expr ast.Expr) bool {
	value := x.Info.Types[expr].Value
	return value != nil && value.Kind() == constant.String
}

// IsText reports whether t is a string or a slice of bytes.
func IsText(t types.Type) bool {
	if t == nil {
		return false
	}
	if slice, ok := t.Underlying().(*types.Slice); ok {
		return types.Identical(slice.Elem(), types.Typ[types.Byte])
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

// Part is one of the values that a variable is put together from.
type Part struct {
	Value
	// Added marks the operand of +=, or a call that appends or prints to the variable.
	Added bool
	// Optional marks a part that is added on some paths only, or more than once.
	Optional bool
}

// Parts returns what a variable holds where v names it: the value that it was last set to, if any, and what was added since.
func (x *Index) Parts(v Value) ([]Part, bool) {
	use, _ := v.Expr.(*ast.Ident)
	variable, ok := x.Info.Uses[use].(*types.Var)
	if !ok || x.escaped[variable] {
		return nil, false
	}
	v.Changed = v.Changed || x.changed[variable]
	global := variable.Kind() == types.PackageVar
	var parts []Part
	argument, known := v.arguments[variable]
	if known {
		argument.steps, argument.Changed = v.steps+1, argument.Changed || v.Changed
		parts = []Part{{Value: argument}}
	}
	sets := 0
	for _, w := range x.writes[variable] {
		always := contains(scopeOf(w.at), use)
		switch {
		case !global && w.at.Node().End() > use.Pos() && !contains(w.at.Node(), use):
			if mayPrecede(w.at, use, variable) {
				return nil, false
			}
		case !global && contains(w.at.Node(), use):
			if _, isRange := w.at.Node().(*ast.RangeStmt); isRange || mayPrecede(w.at, use, variable) {
				return nil, false
			}
		case w.adds:
			parts = append(parts, Part{Value: v.With(w.value), Added: true, Optional: global || !always})
		case w.zero:
			if !global {
				parts, known = nil, always
			}
		default:
			sets++
			parts, known = []Part{{Value: v.With(w.value)}}, w.value != nil && (always || global)
		}
	}
	return parts, known && (!global || sets == 1)
}

func contains(outer, inner ast.Node) bool {
	return outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}

// scopeOf returns the innermost statement list that a write is in. The write is done for all later code there.
func scopeOf(at inspector.Cursor) ast.Node {
	for scope := range at.Enclosing((*ast.BlockStmt)(nil), (*ast.CaseClause)(nil), (*ast.CommClause)(nil)) {
		return scope.Node()
	}
	return at.Node()
}

// mayPrecede reports whether a write that stands after a use can still run before it, through a loop or a closure.
func mayPrecede(at inspector.Cursor, use *ast.Ident, variable *types.Var) bool {
	for outer := range at.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		if contains(outer.Node(), use) && variable.Pos() < outer.Node().Pos() {
			return true
		}
	}
	return false
}

// field follows x.f to the literal that sets it.
func (x *Index) field(v Value, selector *ast.SelectorExpr) (Value, bool) {
	field := x.Object(selector)
	if x.Info.Selections[selector] == nil || x.changed[field] {
		return v, false
	}
	owner := x.Resolve(v.With(selector.X))
	if literal, ok := owner.Expr.(*ast.CompositeLit); ok && !owner.Changed {
		for _, element := range literal.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok && x.Object(pair.Key) == field {
				return owner.With(pair.Value), true
			}
		}
	}
	return v, false
}

// results returns the first result of each return of one of the package's functions, without those that only go with an error.
func (x *Index) results(v Value, call *ast.CallExpr) []Value {
	callee := typeutil.StaticCallee(x.Info, call)
	at, ok := x.functions[callee]
	if callee == nil || !ok {
		return nil
	}
	inside := Value{Changed: v.Changed, arguments: x.bind(v, call, callee.Signature()), steps: v.steps}
	var results []Value
	at.Inspect([]ast.Node{(*ast.ReturnStmt)(nil), (*ast.FuncLit)(nil)}, func(at inspector.Cursor) bool {
		if stmt, ok := at.Node().(*ast.ReturnStmt); ok {
			if len(stmt.Results) == 0 {
				results = append(results, inside.With(&ast.BadExpr{From: stmt.Pos(), To: stmt.End()}))
			} else if !x.isEmpty(stmt.Results[0]) {
				results = append(results, inside.With(stmt.Results[0]))
			}
		}
		return false
	})
	return results
}

func (x *Index) isEmpty(expr ast.Expr) bool {
	return x.Info.Types[expr].IsNil() || x.isString(expr) && constant.StringVal(x.Info.Types[expr].Value) == ""
}

func (x *Index) bind(v Value, call *ast.CallExpr, signature *types.Signature) map[types.Object]Value {
	arguments := map[types.Object]Value{}
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && signature.Recv() != nil {
		if selection := x.Info.Selections[method]; selection == nil || selection.Kind() != types.MethodVal {
			return nil
		}
		arguments[signature.Recv()] = v.With(method.X)
	}
	params := signature.Params()
	for i := range min(params.Len(), len(call.Args)) {
		if signature.Variadic() && i == params.Len()-1 && !call.Ellipsis.IsValid() {
			arguments[params.At(i)] = v.With(&ast.CompositeLit{Lbrace: call.Args[i].Pos(), Elts: call.Args[i:], Rbrace: call.Rparen})
		} else {
			arguments[params.At(i)] = v.With(call.Args[i])
		}
	}
	return arguments
}

// Choices returns the values that v may have when it has no single one: each that a variable or a field is set to, or that a function returns.
func (x *Index) Choices(v Value) []Value {
	switch expr := v.Expr.(type) {
	case *ast.CallExpr:
		return x.results(v, expr)
	case *ast.SelectorExpr:
		var choices []Value
		for _, value := range x.fields[x.Object(expr)] {
			choices = append(choices, Value{Expr: value, steps: v.steps + farStep})
		}
		return choices
	case *ast.Ident:
		writes := x.writes[x.Info.Uses[expr]]
		if slices.ContainsFunc(writes, func(w write) bool { return w.adds }) {
			return nil
		}
		var choices []Value
		for _, w := range writes {
			if w.value != nil {
				choices = append(choices, v.With(w.value))
			} else if loop, ok := w.at.Node().(*ast.RangeStmt); ok && x.Object(loop.Value) == x.Info.Uses[expr] {
				items, _ := x.Items(v.With(loop.X))
				for _, item := range items {
					choices = append(choices, item.Value)
				}
			}
		}
		return choices
	}
	return nil
}

// Arguments returns what the package's calls pass for a parameter, which v names. For a variadic one it is a list.
func (x *Index) Arguments(v Value) []Value {
	parameter, ok := x.Object(v.Expr).(*types.Var)
	if !ok || parameter.Kind() != types.ParamVar || len(x.writes[parameter]) > 0 || v.TooDeep() {
		return nil
	}
	var passed []Value
	for at := range x.Root.Preorder((*ast.CallExpr)(nil)) {
		call, _ := at.Node().(*ast.CallExpr)
		if callee := typeutil.StaticCallee(x.Info, call); callee != nil && callee.Scope() == parameter.Parent() {
			if argument, ok := x.bind(Value{steps: v.steps + farStep}, call, callee.Signature())[parameter]; ok {
				passed = append(passed, argument)
			}
		}
	}
	return passed
}
