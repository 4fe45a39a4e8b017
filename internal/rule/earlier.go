package rule

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file rules out the failures that an earlier step of the same call would have met first.

// sources are the failures of one entry, and all those behind them, by the instruction that fails.
type sources struct {
	ofHandler      map[ir.Site][]*cause.Failure
	ofInterceptors map[ir.Site]bool
	// byQuestion has those of the handler that are about some fields of the request alone.
	byQuestion map[cause.Question][]*cause.Failure
	// validated says that an interceptor holds requests against their rules, and byLibrary that those can't be read.
	validated, byLibrary bool
	// authenticated says that an interceptor refuses calls with Unauthenticated.
	authenticated bool
}

// IsSettled reports whether an earlier step of the call has settled the very thing that a failure depends on.
func (p *Program) IsSettled(entry *solve.Entry, failure *cause.Failure) bool {
	if entry == nil {
		return false
	}
	known := p.sourcesOf(entry)
	switch {
	case entry.IsIntercepted() && failure.NeedsBareContext(): // an interceptor has done that work, and left the result there
		return true
	case known.validated && p.breaksRule(entry, failure):
		return true
	case known.validated && failure.How == solve.Failed && failure.Why(entry.Method.GoName).IsOfMessageRules():
		return true
	}
	return slices.ContainsFunc(known.byQuestion[failure.Question()], failure.AsksAfter)
}

// IsMetEarlier is IsSettled, and also reports a failure that the caller could act on if it is of a step that the handler,
// or an interceptor, has taken before. One of a store or of the system can happen at any time.
func (p *Program) IsMetEarlier(entry *solve.Entry, failure *cause.Failure) bool {
	if p.IsSettled(entry, failure) {
		return true
	}
	if entry == nil || failure.IsContext() || failure.IsOperational() && len(failure.Sentinels()) == 0 && !failure.Guard.Recognises() {
		return false
	}
	known := p.sourcesOf(entry)
	byInterceptor := known.ofInterceptors[failure.Site] && failure.At.Site.Func == failure.Site.Func
	lacksUser := known.authenticated && failure.Guard.OfContext // that interceptor puts the user in the context
	isRepeat := func(f *cause.Failure) bool { return slices.ContainsFunc(known.ofHandler[f.At.Site], f.ComesAfter) }
	answersRepeats := failure.AnswersAny() && !failure.IsOperational() && failure.AnswersOnly(isRepeat)
	return byInterceptor || lacksUser || isRepeat(failure) || answersRepeats
}

func (p *Program) sourcesOf(entry *solve.Entry) *sources {
	if p.sources[entry] != nil {
		return p.sources[entry]
	}
	known := &sources{ofHandler: map[ir.Site][]*cause.Failure{}, ofInterceptors: entry.RefusedAt(), byQuestion: map[cause.Question][]*cause.Failure{}}
	p.sources[entry] = known
	for _, failure := range entry.Failures {
		for _, origin := range p.evidence[failure] {
			for _, each := range append([]*cause.Failure{origin}, origin.From()...) {
				if others := known.ofHandler[each.At.Site]; !slices.ContainsFunc(others, each.SharesCalls) {
					known.ofHandler[each.At.Site] = append(others, each)
					if question := each.Question(); question != (cause.Question{}) {
						known.byQuestion[question] = append(known.byQuestion[question], each)
					}
				}
			}
		}
	}
	known.authenticated = refusesWith(entry, catalog.Unauthenticated)
	for site := range known.ofInterceptors {
		if site.Valid() && site.Reg >= 0 {
			callee := site.Instr().Callee()
			validates := rpc.FuncOf(callee).Role == rpc.Validates || rpc.ValidatesItself(rpc.LastName(callee)) && len(site.Instr().Args) == 1
			known.byLibrary = known.byLibrary || validates
			known.validated = known.validated || validates || site.Func.Method && site.Func.Instrs[0].Has(ir.Message)
		}
	}
	return known
}

// isValidated reports whether an interceptor refuses bad requests before the handler sees them.
func (p *Program) isValidated(entry *solve.Entry) bool {
	return entry != nil && p.sourcesOf(entry).validated
}

// IsRefusedEarlier reports whether an interceptor makes the very check that a failure comes from, on the request or its headers alone.
func (p *Program) IsRefusedEarlier(entry *solve.Entry, failure *cause.Failure) bool {
	reads := failure.Inputs()
	return len(entry.Func.Serves) > 0 && reads.Has(cause.Request|cause.Metadata) && !reads.Has(cause.Other) && p.sourcesOf(entry).ofInterceptors[failure.Site] && failure.At.Site.Func == failure.Site.Func
}
