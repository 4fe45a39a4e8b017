package lostcode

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

// Analyzer is lostcode on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes lostcode to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "lostcode",
		Summary: "report specific statuses that are lost on the way out",
		Rules:   rules(),
		Flow:    judge,
		Rank:    3,
	}
}

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, exit := range pkg.Exits {
		for _, outcome := range exit.Outcomes {
			findings = append(findings, onTheWay(pkg, exit, outcome)...)
		}
	}
	for _, status := range pkg.Statuses {
		findings = append(append(findings, overwritten(status)...), disguised(status)...)
	}
	for _, slip := range pkg.Slips {
		if slip.Kind == flow.PlainInTable {
			findings = append(findings, report.Finding{
				Rule: ruleTableEntry, At: slip.At, Origin: rpc.Short(slip.Name),
				Message: "the table maps " + rpc.Short(slip.Name) + " to " + rpc.Short(slip.Origin.Name) + ", which has no status, so clients see Unknown; map it to a status",
			})
		}
	}
	return findings
}

// onTheWay covers a status that is no longer one when it leaves the server.
func onTheWay(pkg *view.Package, exit view.Exit, outcome view.Outcome) []report.Finding {
	o := outcome.Left
	if outcome.Seen.How == flow.Foreign || outcome.Seen.How == flow.Unwrapped {
		o = outcome.Seen
	}
	lost := view.Lost(o).Union(o.From.Filter(isAnyStatus))
	if o.Kind == flow.Status && o.How == flow.Ordinary && o.From.Any(isAnyStatus) && o.Why().Form == flow.Failure && !examined(o) && o.Via == nil {
		return []report.Finding{{
			Rule: ruleOverwritten, At: o.Born().At, Origin: o.Code.String(),
			Message: exit.Entry.Name + " replaces every status that a handler returns with " + o.Code.String() + ", so " + advice.Effect(o.Code) + "; pass a status on as it is",
		}}
	}
	if len(lost) == 0 || lost.All(isForLibraryUser) || examined(o) || !outcome.Unknown() && outcome.Seen.Code != catalog.Internal {
		return nil
	}
	name, seen := exit.Entry.Name, ", so clients see Unknown; "
	if !outcome.Unknown() {
		seen = ", so clients see " + outcome.Seen.Code.String() + "; "
	}
	if lost.All(flow.OfKind(flow.Stream)) {
		seen = advice.OnlyRecorded
	}
	if outcome.At == o.Born().At {
		name = o.Born().Function
	}
	var finding report.Finding
	switch o.How {
	case flow.Flattened:
		remedy := map[bool]string{true: "wrap the error with %w or return it", false: "return the error as it is"}[rpc.KeepsWrappedStatus(pkg.GRPC)]
		finding = advice.OnOutcome(ruleFlattened, outcome, name+" keeps only the text of "+describe(lost)+seen+remedy)
		if outcome.At == o.Born().At && rpc.KeepsWrappedStatus(pkg.GRPC) {
			finding.Fix = advice.KeepStatus(o)
		}
	case flow.Hidden:
		finding = advice.OnOutcome(ruleHidden, outcome, name+" hides "+describe(lost)+" in "+rpc.Short(o.IDs[0])+seen+"give the type an Unwrap method")
	case flow.Foreign:
		finding = advice.OnOutcome(ruleHidden, outcome, name+" returns "+describe(lost)+" as a "+lost[0].Family.String()+" error, which "+
			exit.Entry.Family.String()+" does not read"+seen+"convert it to a "+exit.Entry.Family.String()+" error")
	case flow.Unwrapped:
		finding = advice.OnOutcome(ruleOldGRPC, outcome, name+" wraps "+describe(lost)+", and grpc "+pkg.GRPC+" does not look inside"+seen+"return it unwrapped, or use grpc 1.55 or later")
		finding.Root = "upgrade google.golang.org/grpc to 1.55 or later"
	case flow.Converted:
		finding = advice.OnOutcome(ruleMapper, outcome, name+" passes "+describe(lost)+" to "+rpc.Short(o.Name)+seen+"return a status as it is")
	default:
		return nil
	}
	if lost.All(flow.OfKind(flow.Stream)) {
		finding.Severity = report.Warning
	}
	return []report.Finding{finding}
}

// isAnyStatus reports whether an origin is the next handler's error, with nothing to rule out a status.
func isAnyStatus(o flow.Origin) bool {
	return o.Kind == flow.Param && !o.Has(flow.Unsure) && !flow.Paths{o.Tests}.Any(func(t flow.Test) bool { return t.Op != flow.IsNil })
}

// isForLibraryUser reports whether a library made the status for its own caller, who is far from the client.
func isForLibraryUser(o flow.Origin) bool {
	return o.Kind == flow.Status && o.Interfaces > 0 && o.Born().InDependency
}

// examined reports whether the code looked at the error's status first, so that what it does is deliberate.
func examined(o flow.Origin) bool {
	return o.Why().Tests.Any(func(t flow.Test) bool { return t.Op == flow.CodeIs || t.Recognises() })
}

// overwritten covers a status that is answered with another.
func overwritten(status view.Status) []report.Finding {
	o := status.Origin
	if o.Kind != flow.Status || o.How != flow.Ordinary || o.Why().Form != flow.Failure || examined(o) || status.By != "" || o.Has(flow.Unsure) {
		return nil
	}
	lost := view.Lost(o).Filter(func(from flow.Origin) bool { return from.Code != o.Code })
	if o.Code == catalog.Unknown && len(lost) > 0 && o.Has(flow.Mapped) {
		effect, severity := ", so clients lose its code; ", report.Severity("")
		if lost.All(flow.OfKind(flow.Stream)) {
			effect, severity = advice.OnlyRecorded, report.Warning
		}
		finding := advice.OnStatus(ruleMapper, status, status.Function+" passes "+describe(lost)+" to "+rpc.Short(o.Name)+
			", which turns it into Unknown"+effect+"let the mapper pass a status through")
		finding.Severity = severity
		return []report.Finding{finding}
	}
	if o.From.All(flow.OfKind(flow.Stream)) && o.Code.OnlyFromApplications() && o.Code != catalog.DataLoss {
		finding := advice.OnStatus(ruleOverwritten, status, status.Function+" replaces "+describe(lost)+" with "+o.Code.String()+advice.OnlyRecorded+"return that error as it is")
		finding.Severity = report.Warning
		return []report.Finding{finding}
	}
	// Replacing a failure of no known code is a choice, and so is explaining one that was only the server's.
	lost = lost.Filter(func(from flow.Origin) bool { return from.Kind == flow.Status && cause.Concerns(from, o.Why().Args) })
	if len(lost) == 0 || !status.Reached || !o.Code.Defined() {
		return nil
	}
	status.Origin.From = lost
	return []report.Finding{advice.OnStatus(ruleOverwritten, status, status.Function+" replaces "+describe(lost)+" with "+o.Code.String()+
		", so "+advice.Effect(o.Code)+"; return the error as it is, or test its code first")}
}

// disguised covers a sentinel that would have got its code, had it not been flattened before the test for it.
func disguised(status view.Status) []report.Finding {
	if status.Origin.Kind != flow.Status || status.Origin.Code != catalog.Internal || status.Origin.Has(flow.Unsure) {
		return nil
	}
	flattened, why, ok := cause.Disguised(status.Origin, status.Serves)
	if !ok {
		return nil
	}
	status.Origin.From = flow.Set{flattened}
	birth := flattened.Born()
	return []report.Finding{advice.OnStatus(ruleFlattened, status, birth.Function+" keeps only the text of "+why.Subject+" ("+birth.At.Start.Short()+
		"), so the test for it fails and clients see Internal; wrap it there with %w")}
}

func describe(lost flow.Set) string {
	if codes := advice.Codes(lost); len(codes) > 0 {
		return catalog.Join(codes, "or") + " from " + advice.Source(lost.Filter(flow.OfKind(flow.Status))[0])
	}
	if lost[0].Kind == flow.Param {
		return "a handler's status"
	}
	return "the status from " + advice.Source(lost[0])
}
