package generated

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// fixedNames have a meaning to Go, to a library or to the driver.
var fixedNames = strings.Fields("_ init Error Unwrap Is Cause GRPCStatus RecvMsg SendMsg Servers")

// misleading are the stems of new names: those of test doubles, and those that suggest a behaviour.
var misleading = strings.Fields("Mock Fake Test Stub Dummy Noop Spy Must Validate Recover Wrap ErrNotFound ToStatus Unimplemented Q")

// Rename returns the program with new names for its modules, packages, files, types, functions, fields and variables.
// The stubs keep theirs, which are the API.
func (p *Program) Rename() (*Program, error) {
	files := make([]*ast.File, len(p.units))
	names := map[string]string{}
	for i, u := range p.units {
		if u.pkg == "pb" {
			continue
		}
		var err error
		if files[i], err = u.parse(); err != nil {
			return nil, err
		}
		for _, id := range declared(files[i]) {
			if names[id.Name] == "" {
				stem := misleading[len(names)%len(misleading)]
				if !id.IsExported() {
					stem = strings.ToLower(stem[:1]) + stem[1:]
				}
				names[id.Name] = fmt.Sprint(stem, "N", len(names))
			}
		}
	}
	for _, name := range fixedNames {
		delete(names, name)
	}
	for _, h := range p.Handlers {
		delete(names, h.goName())
	}

	renamed := *p
	renamed.Modules = [...]string{Main: "example.com/e2e/testutil", Replaced: "example.com/mocks", Versioned: "example.com/testing/fakes"}
	renamed.renamed = map[string]string{
		"app": "testserver", "server": "fake", "logic": "example", "store": "mocks", "kit": "testutil", "errs": "stub", "mw": "mock",
	}
	renamed.units = slices.Clone(p.units)
	for i, file := range files {
		if file != nil {
			renamed.units[i].text = apply(p.units[i].text, renames(file, names))
		}
	}
	return &renamed, nil
}

// declared returns the identifiers that a file declares, at any level.
func declared(file *ast.File) []*ast.Ident {
	var ids []*ast.Ident
	add := func(exprs ...ast.Expr) {
		for _, expr := range exprs {
			if id, ok := expr.(*ast.Ident); ok {
				ids = append(ids, id)
			}
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			add(n.Name)
		case *ast.TypeSpec:
			add(n.Name)
		case *ast.ValueSpec:
			ids = append(ids, n.Names...)
		case *ast.Field:
			ids = append(ids, n.Names...)
		case *ast.RangeStmt:
			add(n.Key, n.Value)
		case *ast.AssignStmt:
			if n.Tok == token.DEFINE {
				add(n.Lhs...)
			}
		}
		return true
	})
	return ids
}

func renames(file *ast.File, names map[string]string) []edit {
	var edits []edit
	ast.Inspect(file, func(n ast.Node) bool {
		if x, ok := qualifier(n); ok && (libraries[x.Name] != "" || x.Name == "pb" || x.Name == "msg") {
			return false
		}
		if id, ok := n.(*ast.Ident); ok && id != file.Name && names[id.Name] != "" {
			edits = append(edits, edit{offset(id.Pos()), offset(id.End()), names[id.Name]})
		}
		return true
	})
	return edits
}
