package errflow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// syntaxIndex finds a node by the position that SSA gives its instruction.
type syntaxIndex struct {
	nodes map[token.Pos]ast.Node
	// assigned marks the calls whose result is given to a variable.
	assigned map[token.Pos]bool
	// namesOK says that the function spells out the constant OK as a value.
	namesOK bool
	// codes are the constants that it assigns or returns.
	codes []ast.Expr
}

func (f *function) source() *syntaxIndex {
	root := f.outermost()
	if root.syntax.nodes != nil {
		return &root.syntax
	}
	root.syntax = syntaxIndex{nodes: map[token.Pos]ast.Node{}, assigned: map[token.Pos]bool{}}
	if !root.isInit() {
		ast.Inspect(root.Syntax(), root.indexNode)
		return &root.syntax
	}
	for _, init := range f.unit.pass.TypesInfo.InitOrder {
		if !f.unit.inStub(init.Rhs.Pos()) {
			ast.Inspect(init.Rhs, root.indexNode)
		}
	}
	return &root.syntax
}

func (f *function) indexNode(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.CallExpr:
		f.syntax.nodes[node.Lparen] = node
	case *ast.ReturnStmt:
		f.syntax.nodes[node.Return] = node
		f.noteValues(node.Results)
	case *ast.BinaryExpr:
		f.syntax.nodes[node.OpPos] = node
	case *ast.UnaryExpr:
		if node.Op == token.NOT {
			f.syntax.nodes[node.OpPos] = node
		}
	case *ast.CompositeLit:
		f.syntax.nodes[node.Lbrace] = node
	case *ast.KeyValueExpr:
		f.syntax.nodes[node.Colon] = node
	case *ast.ValueSpec:
		f.noteValues(node.Values)
	case *ast.AssignStmt:
		f.noteValues(node.Rhs)
		if call, ok := node.Rhs[0].(*ast.CallExpr); ok {
			name, isName := node.Lhs[0].(*ast.Ident)
			f.syntax.assigned[call.Lparen] = !isName || name.Name != "_"
		}
	}
	return true
}

func (f *function) noteValues(values []ast.Expr) {
	for _, value := range values {
		if constant := f.unit.constantOf(value); constant != nil && constant.Name() == "OK" {
			f.syntax.namesOK = true
		} else if constant != nil && f.unit.isCode(constant.Type()) {
			f.syntax.codes = append(f.syntax.codes, value)
		}
	}
}

// writtenAt returns the one place where the function assigns or returns a code. SSA gives a constant no position.
func (f *function) writtenAt(c *ssa.Const) (source.Span, bool) {
	same := slices.DeleteFunc(slices.Clone(f.source().codes), func(expr ast.Expr) bool {
		return c.Value == nil || f.unit.constantOf(expr).Val().ExactString() != c.Value.ExactString()
	})
	if len(same) != 1 {
		return source.Span{}, false
	}
	return source.Of(f.unit.pass.Fset, same[0]), true
}

// constantOf returns the constant that an expression names, or nil.
func (u *unit) constantOf(expr ast.Expr) *types.Const {
	if selector, ok := expr.(*ast.SelectorExpr); ok {
		expr = selector.Sel
	}
	name, _ := expr.(*ast.Ident)
	constant, _ := u.pass.TypesInfo.Uses[name].(*types.Const)
	return constant
}

// span returns the place of the expression or statement at an instruction's position.
func (f *function) span(pos token.Pos) source.Span {
	if !pos.IsValid() {
		pos = f.Pos()
	}
	if node := f.source().nodes[pos]; node != nil {
		return source.Of(f.unit.pass.Fset, node)
	}
	at := source.At(f.unit.pass.Fset, pos)
	return source.Span{Start: at, End: at}
}

func (f *function) callSyntax(call ssa.CallInstruction) *ast.CallExpr {
	expr, _ := f.source().nodes[call.Common().Pos()].(*ast.CallExpr)
	return expr
}

func (f *function) birth(pos token.Pos) *flow.Birth {
	return &flow.Birth{At: f.span(pos), Package: f.unit.pass.Pkg.Path(), InDependency: !f.unit.out.Own, Function: f.title()}
}

// noteCode records the argument of a call that gives the code as a constant.
func (f *function) noteCode(birth *flow.Birth, call ssa.CallInstruction) {
	expr := f.callSyntax(call)
	if expr == nil {
		return
	}
	var found []ast.Expr
	for _, arg := range expr.Args {
		if value := f.unit.pass.TypesInfo.Types[arg]; value.Value != nil && f.unit.isCode(value.Type) {
			found = append(found, arg)
		}
	}
	if len(found) != 1 {
		return
	}
	named := found[0]
	if conversion, ok := named.(*ast.CallExpr); ok && len(conversion.Args) == 1 {
		named = conversion.Args[0]
	}
	switch constant := f.unit.constantOf(named); {
	case constant == nil || constant.Pkg() == nil || rpc.IsModelled(constant.Pkg().Path()) || rpc.IsStandard(constant.Pkg().Path()) && constant.Pkg() != f.unit.pass.Pkg:
		birth.CodeAt = source.Of(f.unit.pass.Fset, found[0])
	default:
		birth.Constant = constant.Name()
	}
}

// plainCall describes a call of errors.New or fmt.Errorf. The argument flattened is -1 if there is not exactly one.
func (f *function) plainCall(call *ssa.Call, key string, flattened int) *flow.PlainCall {
	expr := f.callSyntax(call)
	if expr == nil || len(expr.Args) == 0 || key != "errors.New" && key != "fmt.Errorf" {
		return nil
	}
	fset := f.unit.pass.Fset
	plain := &flow.PlainCall{Callee: source.Span{Start: source.At(fset, expr.Pos()), End: source.At(fset, expr.Lparen+1)}, Formats: key == "fmt.Errorf"}
	if !plain.Formats {
		return plain
	}
	literal, ok := expr.Args[0].(*ast.BasicLit)
	if !ok {
		return nil
	}
	for _, verb := range verbsOf(literal.Value) {
		if plain.Wraps = plain.Wraps || verb.letter == 'w'; verb.arg == flattened && verb.size == 2 && strings.ContainsRune("vs", verb.letter) {
			start := literal.Pos() + token.Pos(verb.offset)
			plain.Verb = source.Span{Start: source.At(fset, start), End: source.At(fset, start+2)}
		}
	}
	return plain
}
