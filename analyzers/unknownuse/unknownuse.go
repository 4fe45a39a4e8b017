package unknownuse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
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

func judge(program *rule.Program, with *settings.Effective) []report.Finding {
	p := policy{program, with.ServerFault}
	var findings []report.Finding
	for _, status := range program.Statuses {
		if status.Code == catalog.Unknown && status.By == "" && (!status.Returned || !program.IsOwn(status.Site.Func.Package)) && status.How != solve.Loaded {
			findings = append(findings, p.explicit(status)...)
		}
	}
	for _, exit := range program.Exits {
		findings = append(findings, p.returned(exit)...)
	}
	if p.own == catalog.Unknown {
		findings = slices.DeleteFunc(findings, func(finding report.Finding) bool { return finding.Severity != report.Error })
	}
	return append(findings, inProcess(program, with)...)
}

// policy is the rules under one project's settings.
type policy struct {
	*rule.Program
	// own is the code for the server's own faults.
	own catalog.Code
}

// advice names a code for each cause among the failures of one place. The first reason is the one that the message is about.
func (p policy) advice(reasons []rule.Reason, rest []*cause.Failure) string {
	why, last := reasons[0].Cause, ""
	if len(rest) > 0 && p.own != catalog.Unknown {
		switch {
		case !slices.ContainsFunc(rest, func(f *cause.Failure) bool { return !isServers(f) || mayBeCallers(f) || f.GivesRequestToDatabase() }):
			last = "Internal for the rest"
		case slices.ContainsFunc(rest, isServers):
			last = "Internal for the server's own failures"
		default:
			last = "for any other failure the code of its cause"
		}
	}
	others := rule.Others(reasons, last)
	if others == "" {
		return "use " + why.Advice() + why.Grounds()
	}
	return "use " + why.Advice() + " for that" + why.Grounds() + others
}

// isServers reports whether a failure with no other cause is the server's own: that of its store or its system,
// or one that nothing of the caller's bears on.
func isServers(failure *cause.Failure) bool {
	isOfSystem := failure.IsOperational() && !failure.ActsOnRequest() && !failure.Guard.Recognises() && !failure.Guard.Indirect
	return (isOfSystem || failure.IsBeyondCaller()) && !failure.IsAbsence()
}

// mayBeCallers reports whether a failure with no known cause could be the caller's all the same.
func mayBeCallers(failure *cause.Failure) bool {
	if failure.IsOperational() { // it may answer more than the system's failure
		return failure.MayMissRow() || failure.Guard.Recognises() || slices.ContainsFunc(failure.From(), func(from *cause.Failure) bool {
			return from.Guard.Form != cause.Answer && from.IsPlain() && !from.IsDefensive() && mayBeCallers(from)
		})
	}
	refusesRecord := failure.Guard.Form == cause.Check && failure.Guard.Reads.Has(cause.ByRequest)
	return failure.MayMissRow() || refusesRecord || !failure.IsContext() && failure.Inputs().Has(cause.Request|cause.Metadata)
}

func remedy(why cause.Cause, failure *cause.Failure) string {
	all := func(holds func(*cause.Failure) bool) bool {
		return len(failure.From()) > 0 && !slices.ContainsFunc(failure.Siblings(), func(from *cause.Failure) bool { return !holds(from) })
	}
	switch {
	case all((*cause.Failure).IsContext):
		return "return the context's error itself, for Canceled or DeadlineExceeded"
	case (why.Kind == cause.ServerFault || why.Kind == cause.None) && failure.IsOperational() && isServers(failure):
		return "use Internal, or Unavailable for an outage" + rule.UnlessRefused(failure)
	case why.Kind != cause.None:
		return "use " + why.Advice() + why.Grounds()
	case all(func(from *cause.Failure) bool { return from.Value.Is(value.Remote) }):
		return "return the call's own error, which has a code"
	case failure.IsBeyondCaller():
		return "nothing in the request bears on it, so use Internal for a fault, Unavailable for a state that passes, or FailedPrecondition for one that must be changed"
	}
	return "give it the code of its cause"
}

func severity(why cause.Cause) report.Severity {
	if why.Callers() {
		return report.Error
	}
	return report.Warning
}
