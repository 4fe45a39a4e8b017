package generated

import (
	"fmt"
	"go/ast"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Hiding is a way to make the body of a function unreadable.
type Hiding string

const (
	// InAssembly drops the body, as for a function written in assembly. The program compiles, but does not link.
	InAssembly Hiding = "assembly"
	// ByReflection runs the body through reflect.Value.Call. The program behaves as before.
	ByReflection Hiding = "reflection"
)

// Hide returns the program with about percent of its functions unreadable: helpers, methods, constructors, mappers,
// interceptors and builders of servers. Handlers and stubs stay as they are.
func (p *Program) Hide(how Hiding, seed uint64, percent int) (*Program, error) {
	if how != InAssembly && how != ByReflection {
		return nil, fmt.Errorf("hide: unknown way %q", how)
	}
	spared := map[string]bool{"init": true}
	for _, h := range p.Handlers {
		spared[h.goName()] = true
	}
	random := rand.New(rand.NewPCG(seed, 0))
	hidden := *p
	hidden.units = slices.Clone(p.units)
	for i, u := range p.units {
		// To drop a body in app would take the registration with it, and a handler that is registered nowhere is judged alone.
		if u.pkg == "pb" || u.test || u.pkg == "app" && how == InAssembly {
			continue
		}
		file, err := u.parse()
		if err != nil {
			return nil, err
		}
		var edits []edit
		for _, decl := range file.Decls {
			f, ok := decl.(*ast.FuncDecl)
			if !ok || spared[f.Name.Name] || random.IntN(100) >= percent {
				continue
			}
			body := edit{from: offset(f.Body.Pos()), to: offset(f.Body.End())}
			if how == ByReflection {
				body.text = reflected(f, u.text)
			} else if isGeneric(f) {
				continue // it must have a body
			}
			edits = append(edits, body)
		}
		hidden.units[i].text = apply(u.text, edits)
		hidden.units[i].asm = u.asm || how == InAssembly && len(edits) > 0
	}
	return &hidden, nil
}

func isGeneric(f *ast.FuncDecl) bool {
	if f.Recv == nil {
		return f.Type.TypeParams != nil
	}
	_, indexed := f.Recv.List[0].Type.(*ast.IndexExpr)
	return indexed
}

// reflected returns a body for f that runs its old one by reflection:
//
//	{ returned := reflect.ValueOf(func() error { ... }).Call(nil); result0, _ := returned[0].Interface().(error); return result0 }
func reflected(f *ast.FuncDecl, text string) string {
	source := func(n ast.Node) string { return text[offset(n.Pos()):offset(n.End())] }
	if f.Type.Results == nil {
		return "{\nreflect.ValueOf(func() " + source(f.Body) + ").Call(nil)\n}"
	}
	var body strings.Builder
	fmt.Fprintf(&body, "{\nreturned := reflect.ValueOf(func() %s %s).Call(nil)\n", source(f.Type.Results), source(f.Body))
	var results []string
	for i, result := range f.Type.Results.List {
		results = append(results, fmt.Sprint("result", i))
		fmt.Fprintf(&body, "result%d, _ := returned[%[1]d].Interface().(%s)\n", i, source(result.Type))
	}
	return body.String() + "return " + strings.Join(results, ", ") + "\n}"
}
