package unknownuse

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is unknownuse on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes unknownuse to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "unknownuse",
		Summary: "report errors that reach clients as Unknown",
		Rules:   rules(),
		Flow:    judge,
		Rank:    4,
	}
}

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range pkg.Statuses {
		if o := status.Origin; o.Kind == flow.Status && o.Code == catalog.Unknown && o.How == flow.Ordinary && !status.Returned {
			findings = append(findings, explicit(pkg, status)...)
		}
	}
	for _, exit := range pkg.Exits {
		// The first finding at a place is kept: one that a client could act on, or else the error likeliest to happen.
		var likely, rest []report.Finding
		for _, outcome := range exit.Outcomes {
			switch finding, ok := returned(exit, outcome); {
			case ok && finding.Severity == report.Error:
				findings = append(findings, finding)
			case ok && cause.IsOperational(outcome.Left):
				likely = append(likely, finding)
			case ok:
				rest = append(rest, finding)
			}
		}
		findings = append(append(findings, likely...), rest...)
	}
	return findings
}

func explicit(pkg *view.Package, status view.Status) []report.Finding {
	o := status.Origin
	lastResort := o.From.All(flow.OfKind(flow.Param)) && o.Why().Tests.Any(func(t flow.Test) bool { return !t.Holds && t.Op != flow.IsNil }) &&
		!o.Why().Tests.Any(flow.Test.Recognises)
	switch {
	case o.Has(flow.Chosen) && o.Has(flow.Inherited) && o.Has(flow.Mapped) && o.Born().HomePackage == pkg.Path:
		status.At, status.Function, lastResort = o.Born().Home, "a mapper", true
	case lastResort && !status.Reached && !o.Why().Tests.Any(isOwnError): // it only does what status.Convert and FromContextError do
		return nil
	case o.Has(flow.Silent) && o.Why().Form == flow.Unguarded && !status.Reached: // a helper's answer to no error at all
		return nil
	case o.Has(flow.Inherited), o.Why().Tests.Any(func(t flow.Test) bool { return t.Holds && t.Op == flow.CodeIs && t.Code == catalog.Unknown }):
		return nil
	}
	if lastResort || o.Bare() && o.Why().Form == flow.Unguarded {
		message := status.Function + " falls back to Unknown for every error that it does not list, which tells clients nothing; use Internal"
		return []report.Finding{advice.OnStatus(ruleMapperFallback, status, message)}
	}
	if isStreamFailure(o) {
		return []report.Finding{advice.OnStatus(ruleExplicit, status, status.Function+" turns the error of its own stream into Unknown"+advice.OnlyRecorded+"return that error as it is")}
	}
	finding := advice.OnStatus(ruleExplicit, status, advice.Answers(status, status.Cause.String())+", which tells clients nothing; "+remedy(status.Cause, o))
	finding.Severity, finding.Fix = severity(status.Cause), advice.BetterCode(status)
	return []report.Finding{finding}
}

func returned(exit view.Exit, outcome view.Outcome) (report.Finding, bool) {
	left, name := outcome.Left, exit.Entry.Name
	why := cause.OfReturned(left, exit.Entry.Method.GoName)
	switch {
	case !outcome.Unknown(), left.Kind == flow.Plain && !why.Callers() && cause.IsDefensive(left):
	case left.How == flow.Converted:
		if from := left.From.Filter(isProvenPlain); len(from) > 0 {
			why = cause.OfReturned(from[0], exit.Entry.Method.GoName)
			effect := ", so clients see Unknown; "
			if left.From = from; from.All(flow.OfKind(flow.Context)) {
				effect = ", so a call that was cancelled or timed out ends as Unknown, in logs and metrics too; "
			}
			finding := advice.OnOutcome(ruleConverted, outcome, name+" passes an error from "+advice.Source(from[0])+" that has no status to "+
				rpc.Short(left.Name)+effect+remedy(why, left))
			finding.Severity = severity(why)
			return finding, true
		}
	case left.Kind == flow.Plain:
		what := advice.Plain(left)
		if why.Callers() {
			what += " for " + why.String()
		}
		effect := ", which clients see as Unknown; "
		if why.Kind == cause.ContextEnded {
			effect = ", so the call ends as Unknown, in logs and metrics too; "
		}
		finding := advice.OnOutcome(rulePlainError, outcome, name+" returns "+what+effect+remedy(why, left))
		finding.Severity, finding.Root = severity(why), root(exit.Entry)
		if why.Certain() {
			finding.Fix = advice.MakeStatus(exit, outcome, why.Best())
		}
		return finding, true
	}
	return report.Finding{}, false
}

func isOwnError(t flow.Test) bool {
	return t.Identifies() && !t.AboutContext()
}

func isStreamFailure(o flow.Origin) bool {
	return o.From.Any(flow.OfKind(flow.Stream)) && o.From.All(func(from flow.Origin) bool { return from.Kind == flow.Stream || from.Has(flow.Unsure) })
}

func isProvenPlain(o flow.Origin) bool {
	return (o.Kind == flow.Plain || o.Kind == flow.Context) && !o.Has(flow.Unsure) && !cause.IsDefensive(o)
}

func remedy(why cause.Cause, o flow.Origin) string {
	switch {
	case o.From.All(flow.OfKind(flow.Context)):
		return "return the context's error itself, for Canceled or DeadlineExceeded"
	case why.Kind == cause.ServerFault && cause.IsOperational(o):
		return "use Internal, or Unavailable for an outage"
	case why.Kind != cause.None:
		return "use " + why.Advice()
	case o.From.All(flow.OfKind(flow.Downstream)):
		return "return the call's own error, which has a code"
	}
	return "give it the code of its cause"
}

func severity(why cause.Cause) report.Severity {
	if why.Callers() {
		return report.Error
	}
	return report.Warning
}

func root(entry *flow.Entry) string {
	if entry.Service.Name == "" {
		return ""
	}
	return "give the errors of " + entry.Service.Name + " their codes in one place, with a mapper or an interceptor"
}
