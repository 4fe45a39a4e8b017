package golist

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// hashHeader adds all that the go command takes from a Go file: the text up to the last import, which holds the build
// constraints, the package's name and cgo's directives; and the go:embed lines, with the places that an error would name.
func hashHeader(hash store.Hash, src []byte) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", src, parser.ImportsOnly|parser.SkipObjectResolution)
	if err != nil {
		hash.Bytes(src)
		return
	}
	end := file.Name.End()
	if len(file.Decls) > 0 {
		end = file.Decls[len(file.Decls)-1].End()
	}
	hash.Bytes(src[:end-file.FileStart])
	if !slices.ContainsFunc(file.Imports, isEmbed) {
		return
	}
	var tokens scanner.Scanner
	tokens.Init(fset.AddFile("", -1, len(src)), src, nil, scanner.ScanComments)
	for at, kind, text := tokens.Scan(); kind != token.EOF; at, kind, text = tokens.Scan() {
		if kind == token.COMMENT && strings.HasPrefix(text, "//go:embed") {
			hash.Text(text, fset.Position(at).String())
		}
	}
}

func isEmbed(spec *ast.ImportSpec) bool {
	path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return path == "embed"
}
