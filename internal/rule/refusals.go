package rule

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// CodesFor returns every code, proven or not, that an entry may give the errors of one call into a library. The code
// for a sentinel of the library's, as for a missing row, is not among them.
func (p *Program) CodesFor(entry *solve.Entry, call *cause.Failure) (codes []catalog.Code) {
	isOfCall := func(origin *cause.Failure) bool {
		for behind := range origin.Behind {
			if behind.Site == call.Site && behind.Value.Sentinel == "" && !behind.IsAbsence() {
				return true
			}
		}
		return false
	}
	for _, failure := range entry.Failures {
		if slices.ContainsFunc(p.All(failure.Origins()), isOfCall) {
			for _, sent := range slices.Concat(failure.Sent...) {
				codes = append(codes, sent.Code)
			}
		}
	}
	return codes
}

// MayBeScreened reports whether an interceptor may refuse a request for its form, or has made the same call before.
func (p *Program) MayBeScreened(entry *solve.Entry, call *cause.Failure) bool {
	isOpen := func(server *solve.Server) bool { return server.Gap != "" }
	byRule := p.mayBreakRule(entry, call.Guard.Reads) || !p.isValidated(entry) && refusesWith(entry, catalog.InvalidArgument)
	return byRule || p.sourcesOf(entry).ofInterceptors[call.Site] || slices.ContainsFunc(entry.Servers, isOpen)
}

// refusesWith reports whether an interceptor can answer a handler's callers with a code.
func refusesWith(entry *solve.Entry, code catalog.Code) bool {
	return slices.ContainsFunc(entry.Refusals, func(refusal *solve.Failure) bool {
		isSent := func(sent solve.Sent) bool { return sent.Form == solve.Coded && sent.Code == code }
		return refusal.Value.Is(value.Status) && refusal.Value.Code == code || slices.ContainsFunc(slices.Concat(refusal.Sent...), isSent)
	})
}
