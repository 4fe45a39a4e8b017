package gojson_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/gojson"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// stubs are the imports of the code under test, by path.
type stubs map[string]string

func (s stubs) Import(path string) (*types.Package, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "stub.go", s[path], 0)
	if err != nil {
		return nil, err
	}
	return new(types.Config).Check(path, fset, []*ast.File{file}, nil)
}

// passed returns the text that is found in an expression which is given to grpc as a service config.
func passed(t *testing.T, expr string) string {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "p.go", `package p; import ("fmt"; "google.golang.org/grpc"); var _ = grpc.WithDefaultServiceConfig(`+expr+")", 0)
	if err != nil {
		t.Fatal(err)
	}
	files := []*ast.File{file}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	config := types.Config{Importer: stubs{
		"fmt":                    "package fmt; func Sprintf(string, ...any) string",
		"google.golang.org/grpc": "package grpc; func WithDefaultServiceConfig(string) int",
	}}
	if _, err := config.Check("p", fset, files, info); err != nil {
		t.Fatal(err)
	}
	found := gojson.Find(fset, files, info, func() *govalue.Index { return govalue.NewIndex(files, info) })
	if len(found) == 0 {
		t.Fatalf("found nothing in %s", expr)
	}
	return found[0].Text
}

// A hole stands for any text. All else must be what fmt prints, unless that is a complaint.
func FuzzFormatAgreesWithFmt(f *testing.F) {
	f.Add(`{"maxAttempts": %d, "name": %q, "backoff": "%.2fs", "on": %t}`, "a\"b")
	f.Add(`%[2]s %[1]03d%% %v %v %v`, "é\n")
	f.Add(`%*s`, "wide")
	f.Add(`%X%q`, "\xbb")
	f.Add(`% d %s`, "blank")
	f.Add(`%.[1]d %s`, "")
	f.Add(`%[1]*[2]s %v`, "")
	f.Fuzz(func(t *testing.T, format, word string) {
		if len(format) > 100 || strings.Contains(format+word, jsontree.Hole) {
			return
		}
		got := passed(t, fmt.Sprintf("fmt.Sprintf(%s, 3, %s, 0.25, true)", strconv.Quote(format), strconv.Quote(word)))
		want, _, _ := strings.Cut(fmt.Sprintf(format, 3, word, 0.25, true), "%!(EXTRA ")
		if !strings.Contains(want, "%!") && !fits(want, strings.Split(got, jsontree.Hole)) {
			t.Errorf("%q with %q gives %q, and fmt prints %q", format, word, got, want)
		}
	})
}

// fits reports whether a text is the parts, with anything between them.
func fits(text string, parts []string) bool {
	text, ok := strings.CutPrefix(text, parts[0])
	if len(parts) == 1 {
		return ok && text == ""
	}
	for i := 1; ok && i < len(parts)-1; i++ {
		_, text, ok = strings.Cut(text, parts[i])
	}
	return ok && strings.HasSuffix(text, parts[len(parts)-1])
}
