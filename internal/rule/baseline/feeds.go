package baseline

import (
	"go/ast"
	"go/token"
	"slices"
)

// feeds returns the excerpt and the code of its function that leads to it: the conditions around it, and the assignments
// that may reach a variable in either. It tells one "return nil, err" from the next.
//
//	order, err := s.find(id)   // feeds it
//	if err != nil {            // feeds it
//		return nil, err
func (e excerpt) feeds() []excerpt {
	fed := []excerpt{e}
	decl := e.declaration()
	if decl == nil {
		return fed
	}
	var assignments []assignment
	ast.PreorderStack(decl, nil, func(node ast.Node, stack []ast.Node) bool {
		if header, ok := e.header(node); ok && e.of(node).overlaps(e.firstLine()) {
			fed = append(fed, header)
		}
		if found, ok := assignmentAt(node, stack); ok && e.of(node).first <= e.last {
			assignments = append(assignments, found)
		}
		return true
	})
	for _, name := range variablesIn(decl, fed) {
		for _, assigned := range slices.Backward(assignments) {
			always := e.of(assigned.scope).overlaps(e.firstLine())
			if !names(assigned.left, name) || assigned.declares && !always {
				continue
			}
			if fed = append(fed, e.of(assigned)); always && !names(assigned.right, name) {
				break
			}
		}
	}
	return fed
}

func (e excerpt) declaration() ast.Decl {
	for _, decl := range e.syntax().Decls {
		if e.of(decl).overlaps(e.firstLine()) {
			return decl
		}
	}
	return nil
}

// header returns the condition of a statement that branches.
func (f *file) header(node ast.Node) (excerpt, bool) {
	switch node := node.(type) {
	case *ast.IfStmt:
		return f.between(node.Pos(), node.Body.Pos()), true
	case *ast.SwitchStmt:
		return f.between(node.Pos(), node.Body.Pos()), true
	case *ast.TypeSwitchStmt:
		return f.between(node.Pos(), node.Body.Pos()), true
	case *ast.CaseClause:
		return f.between(node.Pos(), node.Colon), true
	case *ast.CommClause:
		return f.between(node.Pos(), node.Colon), true
	}
	return excerpt{}, false
}

type assignment struct {
	ast.Node
	left, right []ast.Expr
	declares    bool
	// scope is the statement or block whose rest runs only after it.
	scope ast.Node
}

func assignmentAt(node ast.Node, stack []ast.Node) (assignment, bool) {
	switch node := node.(type) {
	case *ast.AssignStmt:
		found := assignment{node, node.Lhs, node.Rhs, node.Tok == token.DEFINE, stack[len(stack)-1]}
		if _, opensIf := found.scope.(*ast.IfStmt); opensIf && !found.declares {
			found.scope = stack[len(stack)-2]
		}
		return found, true
	case *ast.ValueSpec:
		found := assignment{Node: node, right: node.Values, declares: true, scope: stack[max(len(stack)-3, 0)]}
		for _, name := range node.Names {
			found.left = append(found.left, name)
		}
		return found, true
	}
	return assignment{}, false
}

// variablesIn returns the identifiers of a declaration that lie in the excerpts, which are of one file.
func variablesIn(decl ast.Decl, excerpts []excerpt) []string {
	var found []string
	for node := range ast.Preorder(decl) {
		name, ok := node.(*ast.Ident)
		if ok && name.Name != "_" && !slices.Contains(found, name.Name) && slices.ContainsFunc(excerpts, excerpts[0].of(name).overlaps) {
			found = append(found, name.Name)
		}
	}
	return found
}

func names(expressions []ast.Expr, name string) bool {
	for _, expression := range expressions {
		for node := range ast.Preorder(expression) {
			if _, ok := node.(*ast.FuncLit); ok {
				break // its variables are its own
			}
			if found, ok := node.(*ast.Ident); ok && found.Name == name {
				return true
			}
		}
	}
	return false
}

// neighbours returns the lines of each node in the excerpt's declaration: all that a finding there could have spanned.
func (e excerpt) neighbours() []excerpt {
	decl := e.declaration()
	if decl == nil {
		return nil
	}
	var found []excerpt
	known := map[excerpt]bool{}
	for node := range ast.Preorder(decl) {
		if code := e.of(node); !known[code] {
			known[code], found = true, append(found, code)
		}
	}
	return found
}
