package unknownuse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// returned judges the errors with no status that leave by one return. The first finding at a place is kept.
func (p policy) returned(exit rule.Exit) (findings []report.Finding) {
	var plain []*cause.Failure
	fates := map[*cause.Failure]rule.Fate{}
	for _, fate := range exit.Fates {
		fallsBack := fate.Form == solve.Coded && fate.Sent.Code == catalog.Unknown && fate.By != ""
		switch {
		case fate.How == solve.Converted && fate.Sent.Code == catalog.Unknown:
			findings = append(findings, p.converted(exit, fate)...)
		case fate.Note == solve.NextNote, fate.IsRuledOut():
		case fate.How == solve.Failed && fate.Value.Sentinel == rpc.EOF: // whether the other end ever stops first is not in the code
		case fate.Form == solve.Uncoded, fallsBack && fate.Surfaces(exit.Entry.Method.GoName).Callers():
			plain, fates[fate.Failure] = append(plain, fate.Failure), fate
		}
	}
	reasons, rest := p.Reasons(plain, exit.Entry)
	switch {
	case len(reasons) > 0:
		first, advice := reasons[0], p.advice(reasons, rest)
		if first.Cause.Kind == cause.ContextEnded && len(reasons) == 1 && len(rest) == 0 {
			advice = remedy(first.Cause, first.Failure)
		}
		finding := plainError(exit, fates[first.Failure], first.Cause, advice)
		if first.Cause.Certain() && len(reasons) == 1 && len(rest) == 0 {
			finding.Fix = exit.MakeStatus(fates[first.Failure], first.Cause.Best())
		}
		return append([]report.Finding{finding}, findings...)
	case len(rest) > 0:
		likeliest := likeliestOf(rest, exit.Entry.Method.GoName)
		why := likeliest.Surfaces(exit.Entry.Method.GoName)
		finding := plainError(exit, fates[likeliest], why, remedy(why, likeliest))
		if why.Certain() && len(rest) == 1 {
			finding.Fix = exit.MakeStatus(fates[likeliest], why.Best())
		}
		return append(findings, finding)
	}
	return findings
}

// likeliestOf picks the failure to cite. One whose own cause does not count at this return is the least likely to happen.
func likeliestOf(failures []*cause.Failure, serves string) *cause.Failure {
	for _, likely := range []func(*cause.Failure) bool{
		(*cause.Failure).IsOperational, (*cause.Failure).IsBeyondCaller, func(f *cause.Failure) bool { return !f.Why(serves).Callers() },
	} {
		if at := slices.IndexFunc(failures, likely); at >= 0 {
			return failures[at]
		}
	}
	return failures[0]
}

func plainError(exit rule.Exit, fate rule.Fate, why cause.Cause, advice string) report.Finding {
	what, effect := rule.Plain(fate.Failure, exit.Call), ", which clients see as Unknown"
	if why.Callers() {
		what += " for " + why.String()
	}
	switch {
	case fate.Form == solve.Coded:
		effect = ", which " + rpc.Short(fate.By) + " turns into Unknown"
	case why.Kind == cause.ContextEnded:
		effect = ", so the call ends as Unknown, in logs and metrics too"
	}
	finding := exit.Finding(rulePlainError, fate, exit.Name()+" returns "+what+effect, advice)
	if finding.Severity = severity(why); exit.Entry.Service != "" && fate.Form == solve.Uncoded {
		finding.Root = "give the errors of " + exit.Entry.Service + " their codes in one place, with a mapper or an interceptor"
	}
	return finding
}

// converted judges the Unknown that status.Convert makes of an error with no status.
func (p policy) converted(exit rule.Exit, fate rule.Fate) []report.Finding {
	from := slices.DeleteFunc(p.Proven(fate.From()), func(from *cause.Failure) bool {
		return !from.IsPlain() && !from.IsContext() || from.IsDefensive() || from.IsRuledOut()
	})
	if len(from) == 0 {
		return nil
	}
	first, effect := from[0], ", so clients see Unknown"
	why := first.Surfaces(exit.Entry.Method.GoName)
	advice := remedy(why, fate.Failure)
	if reasons, rest := p.Reasons(from, exit.Entry); len(reasons) > 0 {
		first, why, advice = reasons[0].Failure, reasons[0].Cause, p.advice(reasons, rest)
	} else if first.IsContext() {
		effect = ", so a call that was cancelled or timed out ends as Unknown, in logs and metrics too"
	}
	if at := fate.Site.Span(); fate.Site.Func == exit.In && !exit.Span.Contains(at.Start) {
		exit.Span = at
	}
	finding := exit.Finding(ruleConverted, fate, exit.Name()+" passes an error from "+rule.Source(first, exit.Call)+" that has no status to "+rpc.Short(fate.Note)+effect, advice)
	finding.Severity = severity(why)
	return []report.Finding{finding}
}
