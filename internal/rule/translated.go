package rule

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
)

// This file judges an error of the project's own type where it is made, when a mapper that the handler calls gives it
// its code. addStatus does the same for an interceptor.

// Choices returns every place that decides on a code: the statuses, and the errors that a mapper only translates.
func (p *Program) Choices() []Status { return slices.Concat(p.Statuses, p.translated) }

// findTranslated runs once the statuses have their causes. One whose mapper is at fault by itself is left to that finding.
func (p *Program) findTranslated() {
	var groups cause.Groups[branch]
	for i := range p.Statuses {
		status := &p.Statuses[i]
		if status.Entry == nil || status.By != "" {
			continue
		}
		translated := p.possible(status.Entry, status.Failure, status.Translates())
		if len(translated) > 0 && status.Choice != nil && status.Guard.Form != cause.Answer {
			status.Cause = cause.Cause{} // its condition is about the error's kind, which says nothing of the request
		}
		for _, from := range translated {
			mayNotHappen := len(from.From()) > 0 && len(p.Proven(from.From())) == 0 // it answers only errors that are not followed
			if !mayNotHappen && status.Cause.Accepts(status.Code) && p.isEditable(from.At.Site.Func) && from.At.Site != status.At.Site {
				moved := p.Behind(*status, from)
				moved.By = status.Site.Func.Key
				p.translated = append(p.translated, moved)
				groups.Add(moved.branch(), from)
			}
		}
	}
	for _, group := range groups.All {
		cause.Unite(group)
	}
	p.weigh(p.translated, nil)
}
