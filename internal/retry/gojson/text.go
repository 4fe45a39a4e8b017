// Package gojson recovers the JSON texts that a Go package spells out, and maps each byte back to its source.
package gojson

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/jsontree"
)

// text is a string, as the pieces that it is put together from.
type text []piece

// piece is a run of bytes and the source that they come from.
type piece struct {
	bytes    string
	from, to token.Pos
	// written holds if the source spells out just these bytes, so that editing it edits them.
	written bool
	// spelt holds for a quote that stands for a constant expression, which is then the place to point at.
	spelt bool
	// file is set, with from and to in its own file set, if the source is no Go.
	file *File
	// item is the element of a Go list that the bytes stand for.
	item *govalue.Item
	// imported is the other package's constant that the bytes are the value of.
	imported *types.Const
}

// File is a file other than Go source.
type File struct {
	lines *token.File
	// Embed is the directive that brings the file into a package, if any.
	Embed *ast.Comment
}

func fileText(path string, content []byte, embed *ast.Comment) text {
	lines := token.NewFileSet().AddFile(path, -1, len(content))
	if len(content) > 0 { // or else it would lose its one line
		lines.SetLinesForContent(content)
	}
	return text{{bytes: withoutHoles(string(content)), from: lines.Pos(0), to: lines.Pos(len(content)), written: true, file: &File{lines, embed}}}
}

// withoutHoles swaps the byte that marks a hole for another that JSON forbids.
func withoutHoles(s string) string { return strings.ReplaceAll(s, jsontree.Hole, "\x01") }

// computed is bytes that an expression yields without spelling them out.
func computed(bytes string, by ast.Node) text {
	return text{{bytes: bytes, from: by.Pos(), to: by.End()}}
}

func hole(at ast.Node) text { return computed(jsontree.Hole, at) }

// literalText splits a string literal wherever its value and its source stop running in step.
func literalText(fset *token.FileSet, literal *ast.BasicLit) text {
	var t text
	body, at := literal.Value[1:len(literal.Value)-1], literal.Pos()+1
	add := func(bytes string, to token.Pos) {
		t, at = append(t, piece{bytes: withoutHoles(bytes), from: at, to: to, written: true}), to
	}
	if literal.Value[0] == '`' {
		offset := 1
		for line := range strings.Lines(body) {
			offset += len(line)
			line, ends := strings.CutSuffix(line, "\n")
			add(line, at+token.Pos(len(line)))
			if ends {
				add("\n", source.InLiteral(fset, literal, offset))
			}
		}
		return t
	}
	for body != "" {
		plain, _, _ := strings.Cut(body, `\`)
		size := len(plain)
		if plain == "" {
			_, _, rest, err := strconv.UnquoteChar(body, '"')
			if err != nil {
				return hole(literal)
			}
			size = len(body) - len(rest)
			plain, _ = strconv.Unquote(`"` + body[:size] + `"`)
		}
		add(plain, at+token.Pos(size))
		body = body[size:]
	}
	return t
}

func (t text) String() string {
	var joined strings.Builder
	for _, p := range t {
		joined.WriteString(p.bytes)
	}
	return joined.String()
}

// slice returns the bytes from start up to end.
func (t text) slice(start, end int) text {
	var part text
	for _, p := range t {
		size := len(p.bytes)
		if low, high := max(start, 0), min(end, size); low < high {
			if p.written && int(p.to-p.from) == size {
				p.from, p.to = p.from+token.Pos(low), p.from+token.Pos(high)
			} else if high-low < size {
				p.written = false
			}
			p.bytes = p.bytes[low:high]
			part = append(part, p)
		}
		if start, end = start-size, end-size; end <= 0 {
			break
		}
	}
	return part
}

// replace puts what with returns in the place of each range. The ranges are in order.
func (t text) replace(ranges [][]int, with func(old text) text) text {
	var result text
	done := 0
	for _, r := range ranges {
		result = append(append(result, t.slice(done, r[0])...), with(t.slice(r[0], r[1]))...)
		done = r[1]
	}
	return append(result, t.slice(done, len(t.String()))...)
}

// as returns other bytes in the place of a text that is not empty.
func (t text) as(bytes string) text {
	p := t[0]
	p.bytes, p.written = bytes, false
	return text{p}
}

// standingFor marks the text as that of a list's element, except where an inner list has marked it.
func (t text) standingFor(item govalue.Item) text {
	t = slices.Clone(t)
	for i := range t {
		if t[i].item == nil {
			t[i].item = &item
		}
	}
	return t
}

// contiguous reports whether the text is one stretch of source, spelt out.
func (t text) contiguous() bool {
	for i, p := range t {
		if !p.written || i > 0 && (p.from != t[i-1].to || p.file != t[i-1].file) {
			return false
		}
	}
	return len(t) > 0
}

func (p piece) span(fset *token.FileSet) source.Span {
	at := func(pos token.Pos) source.Pos {
		if p.file == nil {
			return source.At(fset, pos)
		}
		position := p.file.lines.Position(pos)
		return source.Pos{File: position.Filename, Line: max(position.Line, 1), Column: max(position.Column, 1)}
	}
	return source.Span{Start: at(p.from), End: at(p.to)}
}
