// Package govalue follows a Go expression back to the source text that gives it its value, within one package.
package govalue

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/types/typeutil"
)

// Index knows where a package's constants, variables and functions get their values.
type Index struct {
	Info *types.Info
	Root inspector.Cursor

	constants map[types.Object]ast.Expr
	functions map[types.Object]inspector.Cursor
	writes    map[types.Object][]write
	// fields holds every value that the package gives to a field, of any struct of its type.
	fields map[types.Object][]ast.Expr
	// escaped variables may be replaced through a pointer. Changed variables and fields are written to in part.
	escaped, changed map[types.Object]bool
}

// write is one statement that sets a variable or adds to it.
type write struct {
	at    inspector.Cursor
	value ast.Expr // nil if it is unknown
	adds  bool
	zero  bool // a declaration without a value
}

// NewIndex reads the files of a package.
func NewIndex(files []*ast.File, info *types.Info) *Index {
	x := &Index{
		Info: info, Root: inspector.New(files).Root(),
		constants: map[types.Object]ast.Expr{}, functions: map[types.Object]inspector.Cursor{}, writes: map[types.Object][]write{},
		fields: map[types.Object][]ast.Expr{}, escaped: map[types.Object]bool{}, changed: map[types.Object]bool{},
	}
	for at := range x.Root.Preorder() {
		switch node := at.Node().(type) {
		case *ast.FuncDecl:
			x.functions[info.Defs[node.Name]] = at
		case *ast.ValueSpec:
			x.declare(at, node)
		case *ast.AssignStmt:
			x.assign(at, node)
		case *ast.KeyValueExpr:
			x.setField(node.Key, node.Value)
		case *ast.IncDecStmt:
			x.write(node.X, write{at: at})
		case *ast.RangeStmt:
			x.write(node.Key, write{at: at})
			x.write(node.Value, write{at: at})
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				x.takeAddress(at, node.X)
			}
		case *ast.CallExpr:
			x.call(at, node)
		}
	}
	return x
}

// Callee returns the full name of the function that a call names, such as "fmt.Sprintf" or "(*strings.Builder).String", or "".
func (x *Index) Callee(call *ast.CallExpr) string {
	switch callee := typeutil.Callee(x.Info, call).(type) {
	case *types.Func:
		return callee.FullName()
	case *types.Builtin:
		return callee.Name()
	}
	return ""
}

// Object returns what a name, a qualified name or a field selection refers to, or nil.
func (x *Index) Object(expr ast.Expr) types.Object {
	switch expr := ast.Unparen(expr).(type) {
	case *ast.Ident:
		return x.Info.ObjectOf(expr)
	case *ast.SelectorExpr:
		return x.Info.ObjectOf(expr.Sel)
	}
	return nil
}

// valueFor returns the value of the i-th name. Of a call with several results only the first is followed.
func valueFor(i, names int, values []ast.Expr) ast.Expr {
	if len(values) == names || i == 0 && len(values) == 1 {
		return values[i]
	}
	return nil
}

func (x *Index) declare(at inspector.Cursor, spec *ast.ValueSpec) {
	for i, name := range spec.Names {
		value := valueFor(i, len(spec.Names), spec.Values)
		if constant, ok := x.Info.Defs[name].(*types.Const); ok {
			x.constants[constant] = value
		} else {
			x.write(name, write{at: at, value: value, zero: len(spec.Values) == 0})
		}
	}
}

func (x *Index) assign(at inspector.Cursor, stmt *ast.AssignStmt) {
	for i, target := range stmt.Lhs {
		w := write{at: at, value: valueFor(i, len(stmt.Lhs), stmt.Rhs), adds: stmt.Tok == token.ADD_ASSIGN}
		if call, ok := w.value.(*ast.CallExpr); ok && x.Callee(call) == "append" {
			w.adds = x.Object(target) != nil && x.Object(call.Args[0]) == x.Object(target)
		}
		if !w.adds && stmt.Tok != token.ASSIGN && stmt.Tok != token.DEFINE {
			w.value = nil
		}
		x.write(target, w)
	}
}

func (x *Index) write(target ast.Expr, w write) {
	if name, ok := ast.Unparen(target).(*ast.Ident); ok {
		w.zero = w.zero || !w.adds && x.isEmptyBuffer(w.value)
		x.writes[x.Info.ObjectOf(name)] = append(x.writes[x.Info.ObjectOf(name)], w)
	} else {
		x.change(target)
		x.setField(target, w.value)
	}
}

func (x *Index) setField(target, value ast.Expr) {
	if field, ok := x.Object(target).(*types.Var); ok && field.IsField() && value != nil {
		x.fields[field] = append(x.fields[field], value)
	}
}

// change marks each variable and field on the way to a part that is written.
func (x *Index) change(target ast.Expr) {
	if object := x.Object(target); object != nil {
		x.changed[object] = true
	}
	switch target := ast.Unparen(target).(type) {
	case *ast.SelectorExpr:
		x.change(target.X)
	case *ast.IndexExpr:
		x.change(target.X)
	case *ast.StarExpr:
		x.change(target.X)
	}
}

func (x *Index) takeAddress(at inspector.Cursor, operand ast.Expr) {
	switch parent := at.Parent().Node().(type) {
	case *ast.KeyValueExpr:
		return // a literal that holds the pointer
	case *ast.CallExpr:
		if callee := x.Callee(parent); IsMarshal(callee) || isPrintTo(callee) {
			return
		}
	}
	x.change(operand)
	if _, isBasic := x.Info.TypeOf(operand).Underlying().(*types.Basic); isBasic || isBuffer(x.Info.TypeOf(operand)) {
		x.escaped[x.Object(operand)] = true
	}
}

// call records writes to a strings.Builder or a bytes.Buffer, and the maps and pointers that a callee may change.
func (x *Index) call(at inspector.Cursor, call *ast.CallExpr) {
	callee := x.Callee(call)
	if isPrintTo(callee) {
		target := call.Args[0]
		if address, ok := target.(*ast.UnaryExpr); ok {
			target = address.X
		}
		x.write(target, write{at: at, value: call, adds: true})
		return
	}
	if method, ok := call.Fun.(*ast.SelectorExpr); ok && x.Info.Selections[method] != nil {
		switch name := method.Sel.Name; {
		case !isBuffer(x.Info.TypeOf(method.X)):
			if hasPointerReceiver(x.Object(method)) {
				x.change(method.X)
			}
		case name == "WriteString" || name == "Write" || name == "WriteByte" || name == "WriteRune":
			x.write(method.X, write{at: at, value: call.Args[0], adds: true})
		case name != "String" && name != "Bytes" && name != "Len" && name != "Grow":
			x.write(method.X, write{at: at})
		}
	}
	for _, arg := range call.Args {
		switch x.Info.TypeOf(arg).Underlying().(type) {
		case *types.Map, *types.Pointer:
			if !IsMarshal(callee) && callee != "append" {
				x.change(arg)
				x.escaped[x.Object(arg)] = x.escaped[x.Object(arg)] || isBuffer(x.Info.TypeOf(arg))
			}
		}
	}
}

// isEmptyBuffer recognises new(T), T{} and &T{} for a strings.Builder or a bytes.Buffer.
func (x *Index) isEmptyBuffer(value ast.Expr) bool {
	switch value := value.(type) {
	case *ast.CallExpr:
		return x.Callee(value) == "new" && isBuffer(x.Info.TypeOf(value))
	case *ast.UnaryExpr:
		return x.isEmptyBuffer(value.X)
	case *ast.CompositeLit:
		return isBuffer(x.Info.TypeOf(value))
	}
	return false
}

func hasPointerReceiver(object types.Object) bool {
	method, ok := object.(*types.Func)
	if !ok || method.Signature().Recv() == nil {
		return false
	}
	_, ok = method.Signature().Recv().Type().(*types.Pointer)
	return ok
}

// IsMarshal reports whether a callee returns the JSON of its first argument.
func IsMarshal(callee string) bool {
	return callee == "encoding/json.Marshal" || callee == "encoding/json.MarshalIndent" || callee == "(*encoding/json.Encoder).Encode"
}

func isPrintTo(callee string) bool {
	return callee == "fmt.Fprintf" || callee == "fmt.Fprint" || callee == "fmt.Fprintln"
}

func isBuffer(t types.Type) bool {
	name := strings.TrimPrefix(types.TypeString(t, nil), "*")
	return name == "strings.Builder" || name == "bytes.Buffer"
}
