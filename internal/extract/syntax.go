package extract

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// syntaxIndex finds a node by the position that SSA gives its instruction.
type syntaxIndex struct {
	nodes map[token.Pos]ast.Node
	// assigned marks the calls whose result is given to a variable.
	assigned map[token.Pos]bool
	// codes are the constants that are assigned or returned, by value. SSA gives a constant no position.
	codes map[string][]ast.Expr
}

// indexSyntax covers the roots without the function literals in them, which get an index of their own.
func (u *unit) indexSyntax(roots ...ast.Node) *syntaxIndex {
	index := &syntaxIndex{nodes: map[token.Pos]ast.Node{}, assigned: map[token.Pos]bool{}, codes: map[string][]ast.Expr{}}
	for _, root := range roots {
		if root == nil {
			continue
		}
		ast.Inspect(root, func(node ast.Node) bool {
			_, isLiteral := node.(*ast.FuncLit)
			u.indexNode(index, node)
			return !isLiteral || node == root
		})
	}
	return index
}

func (u *unit) indexNode(index *syntaxIndex, node ast.Node) {
	var values []ast.Expr
	switch node := node.(type) {
	case *ast.CallExpr:
		index.nodes[node.Lparen] = node
	case *ast.ReturnStmt:
		index.nodes[node.Return], values = node, node.Results
	case *ast.BinaryExpr:
		index.nodes[node.OpPos] = node
	case *ast.UnaryExpr:
		if node.Op == token.NOT {
			index.nodes[node.OpPos] = node
		}
	case *ast.SelectorExpr:
		index.nodes[node.Sel.Pos()] = node
	case *ast.CompositeLit:
		index.nodes[node.Lbrace] = node
	case *ast.KeyValueExpr:
		index.nodes[node.Colon] = node
	case *ast.ValueSpec:
		values = node.Values
	case *ast.AssignStmt:
		values = node.Rhs
		if call, ok := node.Rhs[0].(*ast.CallExpr); ok {
			name, isName := node.Lhs[0].(*ast.Ident)
			index.assigned[call.Lparen] = !isName || name.Name != "_"
		}
	}
	for _, value := range values {
		if constant := u.constantOf(value); constant != nil && u.sort(constant.Type()) == ir.Code {
			index.codes[constant.Val().ExactString()] = append(index.codes[constant.Val().ExactString()], value)
		}
	}
}

// writtenAt returns the first place where a code is assigned or returned, or nil if it never is.
func (s *syntaxIndex) writtenAt(code string) ast.Node {
	if places := s.codes[code]; len(places) > 0 {
		return places[0]
	}
	return nil
}

// constantOf returns the constant that an expression names, or nil.
func (u *unit) constantOf(expr ast.Expr) *types.Const {
	if selector, ok := expr.(*ast.SelectorExpr); ok {
		expr = selector.Sel
	}
	name, _ := expr.(*ast.Ident)
	constant, _ := u.Info.Uses[name].(*types.Const)
	return constant
}

// localName returns the name of the local variable that an expression is, or "".
func (u *unit) localName(expr ast.Expr) string {
	name, _ := expr.(*ast.Ident)
	if variable, ok := u.Info.Uses[name].(*types.Var); ok && variable.Parent() != variable.Pkg().Scope() {
		return name.Name
	}
	return ""
}

// at returns the place of the expression or statement at an instruction's position.
func (b *builder) at(pos token.Pos) ir.Range {
	if node := b.syntax.nodes[pos]; node != nil {
		return b.rangeOf(node)
	}
	return b.between(pos, pos)
}

func (b *builder) rangeOf(node ast.Node) ir.Range {
	if node == nil {
		return ir.Range{}
	}
	return b.between(node.Pos(), node.End())
}

func (b *builder) between(from, to token.Pos) ir.Range {
	if !from.IsValid() {
		return ir.Range{}
	}
	start, end := source.At(b.Fset, from), source.At(b.Fset, to)
	if start.File != b.out.At.File {
		return ir.Range{}
	}
	return ir.Range{Line: int32(start.Line), Column: int32(start.Column), EndLine: int32(end.Line), EndColumn: int32(end.Column)}
}

func (b *builder) returnFlags(pos token.Pos) ir.Flags {
	statement, ok := b.syntax.nodes[pos].(*ast.ReturnStmt)
	switch {
	case !ok || len(statement.Results) == 0:
		return ir.Bare
	case b.localName(statement.Results[len(statement.Results)-1]) != "":
		return ir.OfVariable
	}
	return 0
}

// noteSyntax records what a fix would rewrite in a call.
func (b *builder) noteSyntax(instr *ir.Instr, call *ssa.CallCommon) {
	expr, ok := b.syntax.nodes[call.Pos()].(*ast.CallExpr)
	if !ok || !b.Own || len(expr.Args) == 0 {
		return
	}
	if b.syntax.assigned[call.Pos()] {
		instr.Flags |= ir.Assigned
	}
	switch {
	case instr.Name == "errors.New" || instr.Name == "fmt.Errorf":
		instr.Syntax = b.plainCall(expr, instr.Name == "fmt.Errorf")
	case instr.Op == ir.Call && rpc.FuncOf(instr.Name).Role == rpc.TestsIs:
		instr.Syntax = &ir.Syntax{Variable: b.localName(expr.Args[0])}
		if not, ok := b.syntax.nodes[expr.Pos()-1].(*ast.UnaryExpr); ok {
			instr.Syntax.Negation = b.rangeOf(not)
		}
	default:
		instr.Syntax = b.codeArgument(expr)
	}
}

// plainCall is nil for a format that is no literal.
func (b *builder) plainCall(call *ast.CallExpr, formats bool) *ir.Syntax {
	syntax := &ir.Syntax{Callee: b.between(call.Pos(), call.Lparen+1)}
	if !formats {
		return syntax
	}
	literal, ok := call.Args[0].(*ast.BasicLit)
	if !ok {
		return nil
	}
	syntax.Verbs = make([]ir.Range, len(call.Args)-1)
	for _, verb := range rpc.Verbs(literal.Value) {
		if verb.Arg >= 0 && verb.Arg < len(syntax.Verbs) && verb.Size == 2 && strings.ContainsRune("vs", verb.Letter) {
			start := source.InLiteral(b.Fset, literal, verb.Offset)
			syntax.Verbs[verb.Arg] = b.between(start, start+2)
		}
	}
	return syntax
}

// codeArgument is nil unless exactly one argument is a constant code.
func (b *builder) codeArgument(call *ast.CallExpr) *ir.Syntax {
	var found []ast.Expr
	for _, arg := range call.Args {
		if value := b.Info.Types[arg]; value.Value != nil && b.sort(value.Type) == ir.Code {
			found = append(found, arg)
		}
	}
	if len(found) != 1 {
		return nil
	}
	named := found[0]
	if conversion, ok := named.(*ast.CallExpr); ok && len(conversion.Args) == 1 {
		named = conversion.Args[0]
	}
	constant := b.constantOf(named)
	if constant == nil || constant.Pkg() == nil || rpc.IsModelled(constant.Pkg().Path()) || isStandard(constant.Pkg(), b.Pkg) {
		return &ir.Syntax{Code: b.rangeOf(found[0])}
	}
	return &ir.Syntax{Constant: constant.Name()}
}
