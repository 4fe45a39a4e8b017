// Package source names places in source files as plain data that outlives a token.FileSet.
package source

import (
	"cmp"
	"go/ast"
	"go/token"
	"path/filepath"
	"strconv"
	"strings"
)

// Pos is a place in a file. File is absolute; Line and Column count from 1, Column in bytes.
type Pos struct {
	File         string
	Line, Column int
}

// Span is the text from Start up to End.
type Span struct{ Start, End Pos }

// At converts a position of fset. It honours //line directives in cgo's output alone, where they name the user's file.
// Elsewhere they name a template, in which a finding has no declaration, no ignore comment and no text to show.
func At(fset *token.FileSet, pos token.Pos) Pos {
	at := fset.PositionFor(pos, false)
	// cgo's output has a name of the build cache's when go/packages loads it.
	if strings.HasSuffix(at.Filename, ".cgo1.go") || !strings.HasSuffix(at.Filename, ".go") {
		at = fset.Position(pos)
	}
	return Pos{File: at.Filename, Line: at.Line, Column: at.Column}
}

// Of returns the span of a node.
func Of(fset *token.FileSet, node ast.Node) Span {
	return Span{At(fset, node.Pos()), At(fset, node.End())}
}

// InLiteral returns the position of a byte of a string literal's Value, which lacks a raw string's carriage returns.
func InLiteral(fset *token.FileSet, literal *ast.BasicLit, offset int) token.Pos {
	before := literal.Value[:offset]
	breaks := strings.Count(before, "\n")
	if breaks == 0 {
		return literal.Pos() + token.Pos(offset)
	}
	lines := fset.File(literal.Pos())
	start := lines.LineStart(lines.PositionFor(literal.Pos(), false).Line + breaks)
	return start + token.Pos(offset-strings.LastIndex(before, "\n")-1)
}

// Valid reports whether p names a place.
func (p Pos) Valid() bool { return p.Line > 0 }

// Short returns "file.go:12", for messages.
func (p Pos) Short() string { return filepath.Base(p.File) + ":" + strconv.Itoa(p.Line) }

// Compare orders places by file, line and column.
func (p Pos) Compare(q Pos) int {
	return cmp.Or(cmp.Compare(p.File, q.File), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// Contains reports whether p is inside s.
func (s Span) Contains(p Pos) bool { return s.Start.Compare(p) <= 0 && p.Compare(s.End) < 0 }

// Locate is the inverse of At. It returns token.NoPos if p is in none of the files.
func Locate(fset *token.FileSet, files []*ast.File, p Pos) token.Pos {
	for _, file := range files {
		if At(fset, file.Package).File != p.File {
			continue
		}
		lines := fset.File(file.Package)
		if p.Line <= lines.LineCount() {
			if pos := onLine(fset, lines, p.Line, p); pos.IsValid() {
				return pos
			}
		}
		for line := 1; line <= lines.LineCount(); line++ {
			if pos := onLine(fset, lines, line, p); pos.IsValid() {
				return pos
			}
		}
	}
	return token.NoPos
}

func onLine(fset *token.FileSet, lines *token.File, line int, p Pos) token.Pos {
	start := lines.LineStart(line)
	if at := At(fset, start); at.File != p.File || at.Line != p.Line {
		return token.NoPos
	}
	return lines.Pos(lines.Offset(start) + max(p.Column, 1) - 1)
}
