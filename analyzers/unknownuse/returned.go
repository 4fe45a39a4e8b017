package unknownuse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// returned judges the errors with no status that leave by one return. The first finding at a place is kept.
func (p policy) returned(exit rule.Exit) (findings []report.Finding) {
	var plain []*cause.Failure
	results := map[*cause.Failure]rule.Result{}
	for _, result := range exit.Results {
		fallsBack := result.Form == solve.Coded && result.Sent.Code == catalog.Unknown && result.By != ""
		switch {
		case result.How == solve.Converted && result.Sent.Code == catalog.Unknown:
			findings = append(findings, p.converted(exit, result)...)
		case result.Note == solve.NextNote, result.IsRuledOut(), p.IsSettled(exit.Entry, result.Failure), p.IsRefusedEarlier(exit.Entry, result.Failure), isEndOfInput(result.Failure):
		case exit.Entry.IsUnobserved() && result.AnswersOnly(func(from *cause.Failure) bool { return from.Value.Is(value.Transport) }): // grpc has sent that status
		case result.Form == solve.Uncoded, fallsBack && result.Surfaces(exit.Entry.Method.GoName).Callers():
			plain, results[result.Failure] = append(plain, result.Failure), result
		}
	}
	reasons, rest := p.Reasons(plain, exit.Entry)
	switch {
	case len(reasons) > 0:
		first, advice := reasons[0], p.advice(reasons, rest)
		if first.Cause.Kind == cause.ContextEnded && len(reasons) == 1 && len(rest) == 0 {
			advice = remedy(first.Cause, first.Failure)
		}
		finding := plainError(exit, results[first.Failure], first.Cause, advice)
		if first.Cause.Certain() && len(reasons) == 1 && len(rest) == 0 {
			finding.Fix = exit.MakeStatus(results[first.Failure], first.Cause.Best())
		}
		return append([]report.Finding{finding}, findings...)
	case len(rest) > 0 && !p.isMappedByDependency(exit):
		likeliest := likeliestOf(rest, exit.Entry.Method.GoName)
		why := likeliest.Surfaces(exit.Entry.Method.GoName)
		finding := plainError(exit, results[likeliest], why, adviceForRest(why, likeliest, rest))
		if why.Certain() && len(rest) == 1 && !likeliest.MayMissRow() {
			finding.Fix = exit.MakeStatus(results[likeliest], why.Best())
		}
		return append(findings, finding)
	}
	return findings
}

// isEndOfInput recognises a library's io.EOF. Whether the other end ever stops first is not in the code.
func isEndOfInput(f *cause.Failure) bool { return f.How == solve.Failed && f.Value.Sentinel == rpc.EOF }

// adviceForRest never advises Internal for all of a return's failures if one of them may be the caller's.
func adviceForRest(why cause.Cause, cited *cause.Failure, rest []*cause.Failure) string {
	const otherwise = " if no row is found, and Internal for the database's own failures"
	switch {
	case why.Callers() || !isServers(cited):
	case cited.MayMissRow() && cited.Inputs().Has(cause.BySecret):
		return "use Unauthenticated" + otherwise
	case cited.MayMissRow():
		return "use NotFound" + otherwise
	case cited.GivesRequestToDatabase() && slices.ContainsFunc(rest, mayBeCallers):
		return "use Internal for the database's own failures, or Unavailable for an outage, and for any other failure the code of its cause"
	case slices.ContainsFunc(rest, mayBeCallers), slices.ContainsFunc(rest, func(f *cause.Failure) bool { return !isServers(f) && (!cited.IsOperational() || f.How == solve.Loaded) }):
		return "use Internal for that, or Unavailable for an outage, and for any other failure the code of its cause"
	}
	return remedy(why, cited)
}

// likeliestOf picks the failure to cite. One whose own cause does not count at this return is the least likely to happen.
func likeliestOf(failures []*cause.Failure, serves string) *cause.Failure {
	for _, likely := range []func(*cause.Failure) bool{
		(*cause.Failure).MayMissRow, (*cause.Failure).GivesRequestToDatabase, (*cause.Failure).IsOperational,
		func(f *cause.Failure) bool { return f.Outage(true) != nil },
		func(f *cause.Failure) bool { return mayBeCallers(f) && !f.Why(serves).Callers() }, (*cause.Failure).IsBeyondCaller,
		func(f *cause.Failure) bool { return !f.Why(serves).Callers() }, func(*cause.Failure) bool { return true },
	} {
		if at := slices.IndexFunc(failures, func(f *cause.Failure) bool { return likely(f) && !f.IsUnlikely() }); at >= 0 {
			return failures[at]
		}
	}
	return failures[0]
}

func plainError(exit rule.Exit, result rule.Result, why cause.Cause, advice string) report.Finding {
	what, effect := rule.Plain(result.Failure, exit.Call), ", which clients see as Unknown"
	if why.Callers() {
		what += " for " + why.String()
	}
	switch {
	case result.Form == solve.Coded:
		effect = ", which " + rpc.Short(result.By) + " turns into Unknown"
	case why.Kind == cause.ContextEnded:
		effect = ", so the call ends as Unknown, in logs and metrics too"
	}
	if slices.ContainsFunc(exit.Results, hasOwnCode) {
		advice += "; the statuses that also leave here must keep their codes"
	}
	finding := exit.Finding(rulePlainError, result, exit.Name()+" returns "+what+effect, advice)
	if finding.Severity = severity(why); exit.Entry.Service != "" && result.Form == solve.Uncoded {
		finding.Root = "give the errors of " + exit.Entry.Service + " their codes in one place, with a mapper or an interceptor"
	}
	return finding
}

// hasOwnCode reports whether a failure leaves with a status that says more than a server fault.
func hasOwnCode(result rule.Result) bool {
	return result.Form == solve.Coded && result.By == "" && !result.IsContext() && result.Sent.Code != catalog.Unknown && result.Sent.Code != catalog.Internal
}

// converted judges the Unknown that status.Convert makes of an error with no status.
func (p policy) converted(exit rule.Exit, result rule.Result) []report.Finding {
	from := slices.DeleteFunc(p.Proven(result.From()), func(from *cause.Failure) bool {
		return !from.IsPlain() && !from.IsContext() || from.IsDefensive() || from.IsRuledOut() || isEndOfInput(from) ||
			from.Note == solve.NextNote && !p.getsPlainErrors(exit.Entry)
	})
	if len(from) == 0 {
		return nil
	}
	first, effect := likeliestOf(cause.SurestFirst(from), exit.Entry.Method.GoName), ", so clients see Unknown"
	why := first.Surfaces(exit.Entry.Method.GoName)
	advice := remedy(why, result.Failure)
	if reasons, rest := p.Reasons(from, exit.Entry); len(reasons) > 0 {
		first, why, advice = reasons[0].Failure, reasons[0].Cause, p.advice(reasons, rest)
	} else if first.IsContext() {
		effect = ", so a call that was cancelled or timed out ends as Unknown, in logs and metrics too"
	}
	if at := result.Site.Span(); result.Site.Func == exit.In && !exit.Span.Contains(at.Start) {
		exit.Span = at
	}
	finding := exit.Finding(ruleConverted, result, exit.Name()+" passes an error from "+rule.Source(first, exit.Call)+" that has no status to "+rpc.Short(result.Note)+effect, advice)
	if finding.Severity = severity(why); result.Site.Func != exit.In && p.IsOwn(result.Site.Func.Package) && !why.Callers() {
		finding.Root = "let " + rpc.Short(result.Site.Func.Key) + " give Internal to an error that has no status"
	}
	return []report.Finding{finding}
}

// getsPlainErrors reports whether an interceptor may be given an error that it sends as Unknown. On servers that are in
// view, that takes a handler with such an error.
func (p policy) getsPlainErrors(interceptor *solve.Entry) bool {
	isOurs := func(server *solve.Server) bool { return slices.Contains(interceptor.Servers, server) }
	mayBeUnknown := func(sent solve.Sent) bool {
		return sent.Form == solve.Untold || sent.Form == solve.Uncoded || sent.Code == catalog.Unknown
	}
	return len(interceptor.Servers) == 0 || !p.Whole || slices.ContainsFunc(p.Entries, func(entry *solve.Entry) bool {
		return len(entry.Func.Serves) > 0 && slices.ContainsFunc(entry.Servers, isOurs) && slices.ContainsFunc(slices.Concat(entry.Failures, entry.Refusals), func(failure *solve.Failure) bool {
			return slices.ContainsFunc(slices.Concat(failure.Sent...), mayBeUnknown)
		})
	})
}

// isMappedByDependency reports whether a return hands its error to a library that gives statuses. What that leaves
// without one is its last resort, which is not the user's to change.
func (p policy) isMappedByDependency(exit rule.Exit) bool {
	ret := exit.Call.Exit
	if !ret.Valid() || ret.Instr().Op != ir.Return || !ret.Func.Fails() {
		return false
	}
	call := ret.Returned(len(ret.Instr().Args) - 1)
	mapper := p.Func(call.Instr().Callee())
	return mapper != nil && !p.IsOwn(mapper.Package) && slices.ContainsFunc(p.Package(mapper.Package).Imports, rpc.MakesStatus) && isMapper(mapper)
}
