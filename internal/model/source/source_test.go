package source_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

func TestInLiteral(t *testing.T) {
	for _, newline := range []string{"\n", "\r\n"} {
		text := strings.ReplaceAll("\n`a\n\nbé: %v\n`", "\n", newline)
		fset := token.NewFileSet()
		expr, err := parser.ParseExprFrom(fset, "a.go", text, 0)
		if err != nil {
			t.Fatal(err)
		}
		literal := expr.(*ast.BasicLit)
		for offset, want := range []byte(literal.Value) {
			if got := text[fset.Position(source.InLiteral(fset, literal, offset)).Offset]; got != want && want != '\n' {
				t.Errorf("in %q, byte %d is placed at %q, want %q", text, offset, got, want)
			}
		}
	}
}
