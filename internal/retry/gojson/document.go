package gojson

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
)

// Document is one recovered text.
type Document struct {
	// Text has a jsontree.Hole for each part that is known only at run time.
	Text     string
	Evidence serviceconfig.Evidence
	// Node is the expression or the embed directive that yields the text. It is nil for a file on its own.
	Node ast.Node

	pieces text
	fset   *token.FileSet
}

// FromFile returns the document for a file that is judged on its own.
func FromFile(path string, content []byte) Document {
	pieces := fileText(path, content, nil)
	evidence := serviceconfig.EvidenceOfFile(path, pieces[0].bytes)
	if 0 < len(content) && len(content) <= serviceconfig.MaxSize {
		pieces = withPlaceholders(pieces)
	}
	return Document{Text: pieces.String(), Evidence: evidence, pieces: pieces}
}

// Place is where a range of a document is written.
type Place struct {
	source.Span
	// Exact holds if the span spells out the range and nothing else, so that it can be edited.
	Exact bool
	// Embed is the directive of the embedded file that the span is in, if it is in one.
	Embed *ast.Comment
	// Imported is the other package's constant that the range comes from, if it does.
	Imported *types.Const
}

// Place maps a range of the text back to its source.
func (d Document) Place(start, end int) Place {
	start = max(min(start, len(d.Text)-1), 0)
	part := d.pieces.slice(start, max(end, start+1))
	if len(part) == 0 {
		if len(d.pieces) == 0 || d.pieces[0].file == nil {
			return Place{Span: source.Of(d.fset, d.Node)}
		}
		part = d.pieces[:1]
	}
	first, exact := part[0], part.contiguous()
	switch {
	case exact:
		first.to = part[len(part)-1].to
	case len(part) > 2 && first.bytes == `"` && !first.spelt:
		first = part[1] // the quotes are written in one place, and what they hold in another
	}
	place := Place{Span: first.span(d.fset), Exact: exact}
	if first.file != nil {
		place.Embed = first.file.Embed
	}
	if i := slices.IndexFunc(part, func(p piece) bool { return p.imported != nil }); i >= 0 {
		place.Imported = part[i].imported
	}
	return place
}

// Item returns the element of a Go list that yields just this range, with or without its quotes.
func (d Document) Item(start, end int) (govalue.Item, bool) {
	middle := d.pieces.slice((start+end)/2, end)
	if len(middle) == 0 || middle[0].item == nil {
		return govalue.Item{}, false
	}
	item := middle[0].item
	outside := slices.Concat(d.pieces.slice(start-1, start), d.pieces.slice(end, end+1))
	return *item, !slices.ContainsFunc(outside, func(p piece) bool { return p.item == item })
}
