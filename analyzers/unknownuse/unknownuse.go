package unknownuse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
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

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range program.Statuses {
		if status.Code == catalog.Unknown && status.By == "" && !status.Returned && status.How != solve.Loaded {
			findings = append(findings, explicit(status)...)
		}
	}
	for _, exit := range program.Exits {
		// The first finding at a place is kept: one that a client could act on, or else the error likeliest to happen.
		var likely, rest []report.Finding
		for _, fate := range exit.Fates {
			switch finding, ok := returned(program, exit, fate); {
			case ok && finding.Severity == report.Error:
				findings = append(findings, finding)
			case ok && fate.IsOperational():
				likely = append(likely, finding)
			case ok:
				rest = append(rest, finding)
			}
		}
		findings = append(append(findings, likely...), rest...)
	}
	return findings
}

func explicit(status rule.Status) []report.Finding {
	guard := status.Guard
	sortsOwn := slices.ContainsFunc(guard.Tests, func(t cause.Test) bool { return (t.Key != "" || t.OfCode) && rpc.PackageOf(t.Key) != "context" })
	switch {
	case status.IsMapped() && len(guard.Tests) > 0 && !sortsOwn && status.Entry == nil: // it only does what status.Convert and FromContextError do
		return nil
	case status.IsSilent() && status.How == solve.Made && guard.Form == cause.Unguarded && status.Entry == nil: // a helper's answer to no error at all
		return nil
	case slices.Contains(guard.Tests, cause.Test{Code: catalog.Unknown, OfCode: true, Holds: true}):
		return nil
	case status.IsMapped() && len(guard.Tests) > 0:
		status.Span, status.In = status.Mapper.Site.Span(), status.Mapper.Site.Func
		if status.Choice != nil {
			status.Span = status.Choice.Written().Span()
		}
		fallthrough
	case status.How == solve.Chosen && guard.Form == cause.Unguarded:
		return []report.Finding{status.Finding(ruleMapperFallback, status.In.Name+" falls back to Unknown for every error that it does not list, which tells clients nothing; use Internal")}
	case len(status.From()) > 0 && !slices.ContainsFunc(status.Siblings(), func(from *cause.Failure) bool {
		return !from.Value.Is(value.Transport) && from.Value.Sentinel != rpc.EOF
	}):
		return []report.Finding{status.Finding(ruleExplicit, status.In.Name+" turns the error of its own stream into Unknown"+rule.OnlyRecorded+"return that error as it is")}
	}
	finding := status.Finding(ruleExplicit, status.Answers(status.Cause.String())+", which tells clients nothing; "+remedy(status.Cause, status.Failure))
	finding.Severity, finding.Fix = severity(status.Cause), status.BetterCode()
	return []report.Finding{finding}
}

func returned(program *rule.Program, exit rule.Exit, fate rule.Fate) (finding report.Finding, ok bool) {
	serves := exit.Entry.Method.GoName
	switch {
	case fate.How == solve.Converted && fate.Sent.Code == catalog.Unknown:
		from := slices.DeleteFunc(program.Proven(fate.From()), func(from *cause.Failure) bool { return !from.IsPlain() && !from.IsContext() || from.IsDefensive() })
		if len(from) == 0 {
			return finding, false
		}
		why, effect := from[0].Why(serves), ", so clients see Unknown; "
		if from[0].IsContext() {
			effect = ", so a call that was cancelled or timed out ends as Unknown, in logs and metrics too; "
		}
		finding = exit.Finding(ruleConverted, fate, exit.Name()+" passes an error from "+rule.Source(from[0], exit.Call)+" that has no status to "+rpc.Short(fate.Note)+effect+remedy(why, fate.Failure))
		finding.Severity = severity(why)
		return finding, true
	case fate.Form != solve.Uncoded || !fate.IsPlain() || fate.Note == solve.NextNote:
		return finding, false
	}
	why, what, effect := fate.Why(serves), rule.Plain(fate.Failure, exit.Call), ", which clients see as Unknown; "
	// Whether the other end of a stream ever stops first is not in the code.
	if !why.Callers() && fate.IsDefensive() || fate.How == solve.Failed && fate.Value.Sentinel == rpc.EOF {
		return finding, false
	}
	if why.Callers() {
		what += " for " + why.String()
	}
	if why.Kind == cause.ContextEnded {
		effect = ", so the call ends as Unknown, in logs and metrics too; "
	}
	finding = exit.Finding(rulePlainError, fate, exit.Name()+" returns "+what+effect+remedy(why, fate.Failure))
	if finding.Severity = severity(why); exit.Entry.Service != "" {
		finding.Root = "give the errors of " + exit.Entry.Service + " their codes in one place, with a mapper or an interceptor"
	}
	if why.Certain() {
		finding.Fix = exit.MakeStatus(fate, why.Best())
	}
	return finding, true
}

func remedy(why cause.Cause, failure *cause.Failure) string {
	all := func(holds func(*cause.Failure) bool) bool {
		return len(failure.From()) > 0 && !slices.ContainsFunc(failure.Siblings(), func(from *cause.Failure) bool { return !holds(from) })
	}
	switch {
	case all((*cause.Failure).IsContext):
		return "return the context's error itself, for Canceled or DeadlineExceeded"
	case (why.Kind == cause.ServerFault || why.Kind == cause.None) && failure.IsOperational():
		return "use Internal, or Unavailable for an outage"
	case why.Kind != cause.None:
		return "use " + why.Advice()
	case all(func(from *cause.Failure) bool { return from.Value.Is(value.Remote) }):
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
