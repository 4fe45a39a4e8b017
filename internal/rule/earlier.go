package rule

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file rules out the failures that an earlier step of the same call would have met first.

// sources are the failures of one entry, and all those behind them, by the instruction that fails.
type sources struct {
	ofHandler      map[ir.Site][]*cause.Failure
	ofInterceptors map[ir.Site]bool
}

// IsRepeat reports whether a failure that the caller could act on is of a step that the handler, or an interceptor,
// has taken before. One of a store or of the system can happen at any time.
func (p *Program) IsRepeat(entry *solve.Entry, failure *cause.Failure) bool {
	if entry == nil || failure.IsContext() || failure.IsOperational() && len(failure.Sentinels()) == 0 && !failure.Guard.Recognises() {
		return false
	}
	known := p.sourcesOf(entry)
	return known.ofInterceptors[failure.Site] && failure.At.Site.Func == failure.Site.Func || slices.ContainsFunc(known.ofHandler[failure.At.Site], failure.Repeats)
}

func (p *Program) sourcesOf(entry *solve.Entry) *sources {
	if p.sources[entry] != nil {
		return p.sources[entry]
	}
	known := &sources{map[ir.Site][]*cause.Failure{}, entry.RefusedAt()}
	p.sources[entry] = known
	for _, failure := range entry.Failures {
		for _, origin := range p.evidence[failure] {
			for _, each := range append([]*cause.Failure{origin}, origin.From()...) {
				known.ofHandler[each.At.Site] = append(known.ofHandler[each.At.Site], each)
			}
		}
	}
	return known
}
