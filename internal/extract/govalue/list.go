package govalue

import (
	"go/ast"
	"go/token"
	"slices"
)

// maxItems bounds a list that is put together from others, so that doubling one ends.
const maxItems = 4096

// Item is one element of a list.
type Item struct {
	Value
	// Siblings are the expressions written in the same braces or call, with this one.
	Siblings []ast.Expr
}

// Items returns the elements that a slice is known to have on some path, and whether they are exactly its elements.
func (x *Index) Items(v Value) ([]Item, bool) {
	list := lister{Index: x, exact: true}
	list.slice(v)
	return list.items, list.exact
}

// Spread returns Items for the arguments of a variadic call, from the i-th on.
func (x *Index) Spread(v Value, call *ast.CallExpr, i int) ([]Item, bool) {
	list := lister{Index: x, exact: true}
	list.spread(v, call, i)
	return list.items, list.exact
}

type lister struct {
	*Index
	items  []Item
	exact  bool
	visits int
}

func (l *lister) slice(v Value) {
	v = l.Resolve(v)
	if l.visits++; v.TooDeep() || l.visits > maxItems {
		l.exact = false
		return
	}
	l.exact = l.exact && !v.Changed
	switch expr := v.Expr.(type) {
	case *ast.CompositeLit:
		l.written(v, expr.Elts)
	case *ast.CallExpr:
		l.call(v, expr)
	case *ast.SliceExpr:
		if expr.Low != nil || expr.High != nil {
			l.exact = false
			return
		}
		l.slice(v.With(expr.X))
	default:
		l.variable(v)
	}
}

func (l *lister) written(v Value, elements []ast.Expr) {
	for _, element := range elements {
		if _, keyed := element.(*ast.KeyValueExpr); keyed {
			l.exact = false
		} else {
			l.items = append(l.items, Item{v.With(element), elements})
		}
	}
}

func (l *lister) spread(v Value, call *ast.CallExpr, i int) {
	if call.Ellipsis.IsValid() {
		l.slice(v.With(call.Args[len(call.Args)-1]))
	} else if i < len(call.Args) {
		l.written(v, call.Args[i:])
	}
}

func (l *lister) call(v Value, call *ast.CallExpr) {
	switch l.Callee(call) {
	case "append":
		l.slice(v.With(call.Args[0]))
		l.spread(v, call, 1)
	case "slices.Concat", "slices.Clone":
		for _, arg := range call.Args {
			l.slice(v.With(arg))
		}
	default:
		l.choices(v)
	}
}

func (l *lister) variable(v Value) {
	if l.Info.Types[v.Expr].IsNil() {
		return
	}
	parts, ok := l.Parts(v)
	if !ok {
		l.choices(v)
	}
	for _, part := range parts {
		l.exact = l.exact && !part.Optional
		if call, isCall := part.Expr.(*ast.CallExpr); isCall && part.Added {
			l.spread(part.Value, call, 1)
		} else {
			l.slice(part.Value)
		}
	}
}

func (l *lister) choices(v Value) {
	l.exact = false
	for _, choice := range slices.Concat(l.Choices(v), l.Arguments(v)) {
		l.slice(choice)
	}
}

// Cut returns the source to delete to take an item out of its list, when others may go too.
// The cuts of a list's items never overlap. It refuses unless a sibling surely stays, and it deletes no comment.
func (x *Index) Cut(item Item, stays func(ast.Expr) bool) (from, to token.Pos, ok bool) {
	siblings := item.Siblings
	i := slices.Index(siblings, item.Expr)
	if i < 0 || !slices.ContainsFunc(siblings, stays) || x.usesVariable(item.Expr) {
		return 0, 0, false
	}
	if end := x.closing(item.Expr); x.hasComment(siblings[0].Pos(), end) {
		// Only the element and its comma go. The last element has one if the list closes on a later line.
		from, to = item.Expr.Pos(), item.Expr.End()+1
		return from, to, (i+1 < len(siblings) || end > to+1) && !x.hasComment(from, to+1)
	}
	if slices.ContainsFunc(siblings[i+1:], stays) {
		return item.Expr.Pos(), siblings[i+1].Pos(), true
	}
	return siblings[i-1].End(), item.Expr.End(), true
}

// closing returns the end of the literal or the call that an element is in.
func (x *Index) closing(element ast.Expr) token.Pos {
	if at, ok := x.Root.FindNode(element); ok {
		return at.Parent().Node().End()
	}
	return element.End()
}

func (x *Index) hasComment(from, to token.Pos) bool {
	for at := range x.Root.Children() {
		file, _ := at.Node().(*ast.File)
		if slices.ContainsFunc(file.Comments, func(c *ast.CommentGroup) bool { return from <= c.Pos() && c.Pos() < to }) {
			return true
		}
	}
	return false
}

// usesVariable reports whether deleting the expression could leave a variable unused, or drop a side effect.
func (x *Index) usesVariable(expr ast.Expr) bool {
	if call, ok := expr.(*ast.CallExpr); ok && len(call.Args) == 0 {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok {
			expr = method.X // codes.Internal.String()
		}
	}
	return x.Info.Types[expr].Value == nil
}
