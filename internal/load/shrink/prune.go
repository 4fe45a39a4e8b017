package shrink

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"
)

// Prune leaves in a package's files only what its exported declarations need, imports included.
// The files must then be checked with function bodies ignored. nameOf gives the name of an imported package.
func Prune(files []*ast.File, nameOf func(importPath string) string) {
	p := &pruner{declared: map[string][]ast.Node{}, mentioned: map[string]bool{}, kept: map[ast.Node]bool{}}
	for _, file := range files {
		for _, decl := range file.Decls {
			p.index(decl)
		}
	}
	for len(p.pending) > 0 {
		node := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		ast.Inspect(node, p.visit)
	}
	for _, file := range files {
		unneeded := func(spec *ast.ImportSpec) bool { return !p.needs(spec, nameOf) }
		file.Imports = slices.DeleteFunc(file.Imports, unneeded)
		file.Decls = slices.DeleteFunc(file.Decls, func(decl ast.Decl) bool {
			group, ok := decl.(*ast.GenDecl)
			if !ok || group.Tok == token.CONST {
				return !p.kept[decl]
			}
			group.Specs = slices.DeleteFunc(group.Specs, func(spec ast.Spec) bool {
				if imported, ok := spec.(*ast.ImportSpec); ok {
					return unneeded(imported)
				}
				return !p.kept[spec]
			})
			return len(group.Specs) == 0
		})
	}
}

// pruner marks declarations by name alone, which can only keep too much.
type pruner struct {
	declared  map[string][]ast.Node // a type's name also stands for its methods
	mentioned map[string]bool
	kept      map[ast.Node]bool
	pending   []ast.Node
}

func (p *pruner) index(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Body != nil {
			decl.Body.List = nil
		}
		if decl.Recv.NumFields() == 0 {
			p.declare(decl.Name.Name, decl)
		} else {
			p.declare(receiverName(decl.Recv.List[0].Type), decl)
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			p.indexSpec(decl, spec)
		}
	}
}

func (p *pruner) indexSpec(group *ast.GenDecl, spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		p.declare(spec.Name.Name, spec)
		if spec.Assign.IsValid() {
			p.mention(spec.Name.Name) // methods may be declared through an alias
		}
	case *ast.ValueSpec:
		var unit ast.Node = spec
		if group.Tok == token.CONST {
			unit = group // iota and repeated values tie a group together
		} else if spec.Type != nil {
			spec.Values = nil
		}
		for _, name := range spec.Names {
			p.declare(name.Name, unit)
		}
	}
}

func (p *pruner) declare(name string, node ast.Node) {
	if token.IsExported(name) || p.mentioned[name] {
		p.keep(node)
	} else {
		p.declared[name] = append(p.declared[name], node)
	}
}

func (p *pruner) keep(node ast.Node) {
	if !p.kept[node] {
		p.kept[node] = true
		p.pending = append(p.pending, node)
	}
}

func (p *pruner) mention(name string) {
	if name == "_" || p.mentioned[name] {
		return
	}
	p.mentioned[name] = true
	for _, node := range p.declared[name] {
		p.keep(node)
	}
}

// visit passes over the names that refer to no declaration: those of fields, parameters and methods.
func (p *pruner) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.Ident:
		p.mention(node.Name)
	case *ast.SelectorExpr:
		ast.Inspect(node.X, p.visit)
	case *ast.Field:
		ast.Inspect(node.Type, p.visit)
	case *ast.FuncDecl:
		if node.Recv != nil {
			ast.Inspect(node.Recv, p.visit)
		}
		ast.Inspect(node.Type, p.visit)
	default:
		return true
	}
	return false
}

func (p *pruner) needs(spec *ast.ImportSpec, nameOf func(string) string) bool {
	if spec.Name != nil {
		return spec.Name.Name == "." || p.mentioned[spec.Name.Name]
	}
	path, _ := strconv.Unquote(spec.Path.Value) // the type checker reports a malformed path
	return p.mentioned[nameOf(path)]
}

func receiverName(expr ast.Expr) string {
	for {
		switch inner := ast.Unparen(expr).(type) {
		case *ast.StarExpr:
			expr = inner.X
		case *ast.IndexExpr:
			expr = inner.X
		case *ast.IndexListExpr:
			expr = inner.X
		case *ast.Ident:
			return inner.Name
		default:
			return "_"
		}
	}
}
