package retry

import (
	"go/ast"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract/govalue"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/gojson"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/serviceconfig"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// remover returns a function that gives the fix that takes the i-th element out of a list, or nil unless a code surely stays.
// The edits of a list's elements never overlap, so any choice of them can be applied.
func (c Context) remover(doc gojson.Document, list serviceconfig.CodeList) func(int) *report.Fix {
	elements, lastToStay, staysInGo := list.Elements, -1, map[ast.Expr]bool{}
	for i, element := range elements {
		if _, unsafe := Judge(element.Code, list.Idempotent, c.With); element.HasCode && !unsafe {
			lastToStay = i
			if item, ok := doc.Item(element.Start, element.End); ok {
				staysInGo[item.Expr] = true
			}
		}
	}
	return func(i int) *report.Fix {
		element, name := elements[i], elements[i].Code.Wire()
		if item, ok := doc.Item(element.Start, element.End); ok {
			return c.cut(item, name, func(sibling ast.Expr) bool { return staysInGo[sibling] })
		}
		var place gojson.Place
		if i < lastToStay {
			place = doc.Place(element.Start, elements[i+1].Start)
		} else if lastToStay >= 0 {
			place = doc.Place(elements[i-1].End, element.End)
		}
		if !place.Exact {
			return nil
		}
		return removeFix(name, place.Span)
	}
}

// cut returns the fix that takes an item out of a list in Go.
func (c Context) cut(item govalue.Item, name string, stays func(ast.Expr) bool) *report.Fix {
	from, to, ok := c.Index().Cut(item, stays)
	if !ok {
		return nil
	}
	return removeFix(name, source.Span{Start: source.At(c.Fset, from), End: source.At(c.Fset, to)})
}

func removeFix(name string, at source.Span) *report.Fix {
	return &report.Fix{Title: "Remove " + name + " from the retry list", Edits: []report.Edit{{At: at}}}
}
