package lsp

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// ignoreComment returns the edit that silences a finding, with a comment as near above it as will work.
// That is not always the line above: it may lie in a raw string, as a service config's lines do.
func ignoreComment(name string, in *text, rule string, at protocol.Position) (protocol.TextEdit, bool) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, in.content, parser.SkipObjectResolution)
	if err != nil || strings.HasPrefix(rule, "ignore/") { // a comment cannot excuse itself
		return protocol.TextEdit{}, false
	}
	lines := []int{int(at.Line)}
	place := file.FileStart + token.Pos(in.offset(at))
	enclosing, _ := astutil.PathEnclosingInterval(file, place, place+1)
	for _, node := range enclosing[:len(enclosing)-1] { // but for the file
		lines = append(lines, in.lineAt(int(node.Pos()-file.FileStart)))
	}

	found := report.Finding{Rule: rule, At: source.Span{Start: source.Pos{Line: int(at.Line) + 2}}} // from 1, and a line down
	for _, index := range slices.Compact(lines) {
		start, line := in.line(index)
		ending := "\n"
		if strings.HasPrefix(in.content[start+len(line):], "\r") {
			ending = "\r\n"
		}
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
		comment := indent + "//grpcstatuslint:ignore " + rule + " TODO: give the reason" + ending
		if silences(name, in.content[:start]+comment+in.content[start:], found) {
			return protocol.TextEdit{Range: in.between(start, start), NewText: comment}, true
		}
	}
	return protocol.TextEdit{}, false
}

// silences reads a file's comments as a run would.
func silences(name, content string, found report.Finding) bool {
	pass := &analysis.Pass{Fset: token.NewFileSet(), Pkg: types.NewPackage("p", "p")}
	file, err := parser.ParseFile(pass.Fset, name, content, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return false
	}
	pass.Files = []*ast.File{file}
	return slices.ContainsFunc(report.Describe(pass)[0].Directives, func(d report.Directive) bool { return d.Silences(found) })
}
