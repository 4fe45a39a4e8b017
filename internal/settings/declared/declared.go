// Package declared reads which names a folder's Go files declare, for the files that mention them: settings and baselines.
// It reads syntax alone, whatever the build tags, so it answers for a package that does not compile too.
package declared

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Kind says what a name stands for. The zero value is that of a name that is not declared.
type Kind int

// The members of a Closed type are all declared with it. An Open one is an alias, or embeds or is defined by another type.
const (
	Function Kind = iota + 1
	Value
	Closed
	Open
)

// Names holds top-level names, and methods and fields as Type.Name.
type Names map[string]Kind

// In returns the names that the Go files in dir declare.
func In(dir string, unsaved textfile.Unsaved) Names {
	names := Names{}
	entries, _ := os.ReadDir(dir) // a folder that is gone declares nothing
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".go" {
			continue
		}
		text, err := unsaved.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			continue
		}
		file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution) // what parses still counts
		for _, decl := range file.Decls {
			names.add(decl)
		}
	}
	return names
}

func (n Names) add(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		name := decl.Name.Name
		if decl.Recv.NumFields() > 0 {
			receiver, _, _ := strings.Cut(strings.Trim(types.ExprString(decl.Recv.List[0].Type), "(*)"), "[")
			name = receiver + "." + name
		}
		n[name] = Function
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					n[name.Name] = Value
				}
			case *ast.TypeSpec:
				n.addType(spec)
			}
		}
	}
}

func (n Names) addType(spec *ast.TypeSpec) {
	kind, member := Closed, Value
	var fields []*ast.Field
	switch definition := spec.Type.(type) {
	case *ast.StructType:
		fields = definition.Fields.List
	case *ast.InterfaceType:
		fields, member = definition.Methods.List, Function
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.IndexListExpr, *ast.StarExpr:
		kind = Open
	}
	for _, field := range fields {
		if len(field.Names) == 0 {
			kind = Open
		}
		for _, name := range field.Names {
			n[spec.Name.Name+"."+name.Name] = member
		}
	}
	n[spec.Name.Name] = kind
}

// MayHave reports whether Name or Name.Member is declared, or could be a member that syntax does not show.
func (n Names) MayHave(name string) bool {
	outer, _, isMember := strings.Cut(name, ".")
	return n[name] != 0 || isMember && (n[outer] == Open || n[outer] == Value)
}
