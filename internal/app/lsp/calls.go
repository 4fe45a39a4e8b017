package lsp

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
)

// called returns the contracts of the RPC that the subject calls, if it is a client's call.
//
// It reads the caller's package and none of its imports. In their place it declares a stand-in for each generated
// client that has the method, and lets the type checker carry that through variables, fields and results:
//
//	c := shopv1.NewShopClient(conn)   becomes   c := _newshopclient(conn)
//	client shopv1.ShopClient          becomes   client _shopclient
func (s subject) called(all []lint.Contract, files *reader) []lint.Contract {
	var candidates []lint.Contract
	var services []string
	for _, contract := range all {
		if service := serviceOf(contract); token.IsIdentifier(service) && fold(path.Base(contract.Method)) == fold(s.name.Name) {
			candidates, services = append(candidates, contract), append(services, service)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	syntax := s.withStandIns(s.packageFiles(files), services)
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Error: func(error) {}} // most names are unknown without the imports
	_, _ = config.Check("", s.fset, syntax, info)

	if method, ok := info.Uses[s.name].(*types.Func); ok {
		if takesCallOptions(syntax, method) {
			return candidates
		}
		receiver := method.Signature().Recv().Type().String()
		return slices.DeleteFunc(candidates, func(c lint.Contract) bool { return receiver != "_"+serviceOf(c)+"client" })
	}
	// Of a field or a getter that another package declares, only the name is known: clients.Shop, deps.ShopClient().
	receiver := ast.Unparen(s.call.X)
	if getter, ok := receiver.(*ast.CallExpr); ok {
		receiver = getter.Fun
	}
	member, ok := receiver.(*ast.SelectorExpr)
	if !ok || info.Uses[member.Sel] != nil {
		return nil
	}
	stem := func(name string) string { return strings.TrimSuffix(strings.TrimSuffix(name, "client"), "service") }
	return slices.DeleteFunc(candidates, func(c lint.Contract) bool { return stem(fold(member.Sel.Name)) != stem(serviceOf(c)) })
}

// fold makes a name of a .proto file equal to the one that is generated from it.
func fold(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// serviceOf returns "shop" for /shop.v1.Shop/Pay.
func serviceOf(contract lint.Contract) string {
	service := path.Base(path.Dir(contract.Method))
	return fold(service[strings.LastIndex(service, ".")+1:])
}

// packageFiles parses the subject's package, without the function bodies that do not hold the subject.
func (s subject) packageFiles(files *reader) []*ast.File {
	dir := filepath.Dir(s.fileName)
	var names []string
	entries, _ := os.ReadDir(dir) // a folder that is not saved yet has only buffers
	for _, entry := range entries {
		names = append(names, filepath.Join(dir, entry.Name()))
	}
	for name := range files.documents {
		names = append(names, name)
	}
	slices.Sort(names)

	syntax := []*ast.File{s.file}
	for _, name := range slices.Compact(names) {
		if name == s.fileName || filepath.Dir(name) != dir || filepath.Ext(name) != ".go" || files.text(name) == nil {
			continue
		}
		if file, _ := parser.ParseFile(s.fset, name, files.text(name).content, parser.SkipObjectResolution); file.Name.Name == s.file.Name.Name {
			syntax = append(syntax, file)
		}
	}
	for _, file := range syntax {
		for _, decl := range file.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && (s.name.Pos() < decl.Pos() || decl.End() < s.name.Pos()) {
				function.Body = nil
			}
		}
	}
	return syntax
}

// withStandIns rewrites the files' references to the services' clients, and adds a file that declares what they now name.
func (s subject) withStandIns(syntax []*ast.File, services []string) []*ast.File {
	var standIns strings.Builder
	fmt.Fprintln(&standIns, "package", s.file.Name.Name)
	var names []string
	for _, service := range services {
		fmt.Fprintf(&standIns, "type _%[1]sclient interface{ %[2]s(...any) (any, error) }\nfunc _new%[1]sclient(...any) _%[1]sclient\n", service, s.name.Name)
		names = append(names, service+"client", "new"+service+"client")
	}
	for _, file := range syntax {
		astutil.Apply(file, nil, func(cursor *astutil.Cursor) bool {
			reference, ok := cursor.Node().(*ast.SelectorExpr)
			call, isCalled := cursor.Parent().(*ast.CallExpr)
			isGetter := isCalled && len(call.Args) == 0
			if ok && !isGetter && reference.Sel.IsExported() && slices.Contains(names, fold(reference.Sel.Name)) {
				cursor.Replace(&ast.Ident{NamePos: reference.Pos(), Name: "_" + fold(reference.Sel.Name)})
			}
			return true
		})
	}
	file, _ := parser.ParseFile(s.fset, "", standIns.String(), parser.SkipObjectResolution) // its names are identifiers
	return append(syntax, file)
}

// takesCallOptions recognises a client's method that the package declares itself, as in a narrower interface:
//
//	GetOrder(context.Context, *shopv1.OrderID, ...grpc.CallOption) (*shopv1.Order, error)
func takesCallOptions(syntax []*ast.File, method *types.Func) bool {
	if !method.Signature().Variadic() {
		return false
	}
	params := method.Signature().Params()
	last := params.At(params.Len() - 1).Pos()
	for _, file := range syntax {
		for node := range ast.Preorder(file) {
			if field, ok := node.(*ast.Field); ok && field.Pos() <= last && last < field.End() {
				if variadic, ok := field.Type.(*ast.Ellipsis); ok {
					return strings.HasSuffix(types.ExprString(variadic.Elt), ".CallOption")
				}
			}
		}
	}
	return false
}
