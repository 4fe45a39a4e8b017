package openapi

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Route is an HTTP binding of an RPC. It identifies an operation whose id was chosen by hand.
type Route struct {
	Verb    string // POST
	Pattern string // /v1/{name=orders/*}:pay
	Method  string // /shop.v1.Shop/Pay
}

var variable = regexp.MustCompile(`\{[^{}=]*(?:=([^{}]*))?\}`)

// matches compares shapes, since generators rename a path's variables. Of {name=orders/*},
// grpc-gateway writes {name} and gnostic orders/{order}.
func (r Route) matches(verb, path string) bool {
	if !strings.EqualFold(verb, r.Verb) {
		return false
	}
	shape := variable.ReplaceAllString(path, "*")
	expanded := variable.ReplaceAllStringFunc(r.Pattern, func(found string) string {
		if _, segments, ok := strings.Cut(strings.Trim(found, "{}"), "="); ok {
			return strings.ReplaceAll(segments, "**", "*")
		}
		return "*"
	})
	return shape == expanded || shape == variable.ReplaceAllString(r.Pattern, "*")
}

// Routes reads the routes in grpc-gateway's generated files below dir. A file that cannot be read has none.
func Routes(dir string) []Route {
	var routes []Route
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && path != dir && isPassedOver(entry.Name()):
			return fs.SkipDir
		case entry.Type().IsRegular() && strings.HasSuffix(path, ".pb.gw.go"):
			if file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution); err == nil {
				routes = append(routes, routesIn(file)...)
			}
		}
		return nil
	})
	return routes
}

func isPassedOver(folder string) bool {
	return folder == "vendor" || folder == "node_modules" || folder == "testdata" || folder[0] == '.' || folder[0] == '_'
}

// routesIn recognises:
//
//	mux.Handle(http.MethodPost, pattern, func(…) {
//		runtime.AnnotateContext(ctx, mux, req, "/shop.v1.Shop/Pay", runtime.WithHTTPPathPattern("/v1/orders/{id}:pay"))
func routesIn(file *ast.File) []Route {
	var routes []Route
	var verb string
	for node := range ast.Preorder(file) {
		if args := argsOf(node, "Handle"); len(args) == 3 {
			verb = literal(args[0])
			if constant, ok := args[0].(*ast.SelectorExpr); ok {
				verb = strings.TrimPrefix(constant.Sel.Name, "Method")
			}
		}
		if args := argsOf(node, "Annotate"); len(args) == 5 {
			if pattern := argsOf(args[4], "WithHTTPPathPattern"); len(pattern) == 1 {
				routes = append(routes, Route{strings.ToUpper(verb), literal(pattern[0]), literal(args[3])})
			}
		}
	}
	return routes
}

// argsOf returns the arguments of a call x.Name(…) whose name has the prefix.
func argsOf(node ast.Node, prefix string) []ast.Expr {
	if call, ok := node.(*ast.CallExpr); ok {
		if callee, ok := call.Fun.(*ast.SelectorExpr); ok && strings.HasPrefix(callee.Sel.Name, prefix) {
			return call.Args
		}
	}
	return nil
}

func literal(expr ast.Expr) string {
	if lit, ok := expr.(*ast.BasicLit); ok {
		value, _ := strconv.Unquote(lit.Value) // a number is no text
		return value
	}
	return ""
}
