package wrongcode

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

// This file covers a branch that gives one code to every failure of a call.

// unmapped covers an error with an evident cause that falls to Internal, in the handler or in an interceptor.
func unmapped(program *rule.Program, status rule.Status) []report.Finding {
	if status.Code != catalog.Internal || status.Entry == nil {
		return nil
	}
	reasons, from := program.Missed(status), status.At.Call
	if status.By != "" && status.IsPlain() && (status.Returned || status.Cause.Kind != cause.None) {
		reasons, from = []rule.Reason{{Failure: status.Failure, Cause: status.Cause}}, nil
		if why := status.Cause; why.Evidence > cause.Sentinel || !why.IsOfEntity() {
			reasons = program.Replaced(status)
		}
	}
	if len(reasons) == 0 || reasons[0].Cause.Kind == cause.BadRequest {
		return nil
	}
	first, why := reasons[0].Failure, reasons[0].Cause
	what, kind := "the error", why.String()
	if why.Evidence == cause.Sentinel || why.Evidence == cause.Project {
		what, kind = why.Subject, cause.Cause{Kind: why.Kind}.String()
		if first.Value.Sentinel != "" && first.Guard.Recognises() { // it has taken the place of the one that says the cause
			what = rpc.Short(first.Value.Sentinel)
		}
	}
	source, remedy := rule.Source(first, from), "test for it and use "
	if by := reasons[0].ReplacedBy; by != nil {
		source += ", which " + by.Function() + " replaces (" + by.At.Site.Span().Start.Short() + ")"
		remedy = "pass it on, " + remedy
	}
	return []report.Finding{status.Finding(ruleUnmapped, status.In.Name+" does not map "+what+" from "+source+
		", so clients see Internal for "+kind+"; "+remedy+why.Advice()+why.Grounds()+rule.Others(reasons, ""), first)}
}

// isCatchAll reports whether a status is written where it answers whatever a call fails with.
func isCatchAll(status rule.Status) bool {
	return status.AnswersAny() && (status.How == solve.Made || status.How == solve.Loaded) &&
		!status.Returned && status.By == "" && !status.InMapper && !status.IsPickedBelow()
}

// blamed covers an outage of the store that gets the code of the caller's mistake.
func blamed(program *rule.Program, status rule.Status, own catalog.Code) (findings []report.Finding) {
	blaming := []catalog.Code{
		catalog.NotFound, catalog.AlreadyExists, catalog.InvalidArgument, catalog.FailedPrecondition, catalog.Unauthenticated, catalog.PermissionDenied, catalog.Unimplemented,
	}
	if !slices.Contains(blaming, status.Code) || status.MustFailAs(status.Code) {
		return nil
	}
	for _, catchAll := range catchAllsOf(program, status) {
		for _, from := range cause.SurestFirst(catchAll.Answered) {
			if outage := outageOf(from, status.Code); outage != nil && program.Passes(outage.Value) && !program.IsSettled(status.Entry, outage) {
				findings = append(findings, catchAll.Finding(ruleServerFault, catchAll.Answers(rule.OwnFailure(outage.Note, outage.Site))+
					" like any other, so "+rule.Effect(status.Code)+"; give that one "+own.String()+", or Unavailable for an outage"+rule.UnlessRefused(catchAll.Answered...), from))
				break
			}
		}
	}
	return findings
}

// outageOf returns the call behind a failure that can fail in a way which the code does not fit, or nil.
func outageOf(from *cause.Failure, code catalog.Code) *cause.Failure {
	outage := from.Outage(code != catalog.InvalidArgument)
	if outage != nil && (code == catalog.Unauthenticated || code == catalog.PermissionDenied) && !rpc.IsDatabase(rpc.PackageOf(outage.Note)) {
		return nil // an identity provider fails in the same way when it refuses the caller
	}
	return outage
}

// catchAllsOf returns the branches that give every failure of a call the status's code: its own, or those whose sentinel
// it or an interceptor maps.
//
//	if err != nil { return ErrNotFound }
func catchAllsOf(program *rule.Program, status rule.Status) (catchAlls []rule.Status) {
	if isCatchAll(status) {
		return []rule.Status{status}
	}
	if status.IsMapped() && status.By == "" && !status.Guard.Recognises() && program.IsOwn(status.Mapper.Site.Func.Package) {
		return []rule.Status{lastResort(program, status)}
	}
	var mapped []*cause.Failure
	switch {
	case status.By != "":
		mapped = []*cause.Failure{status.Failure}
	case status.Guard.RecognisesText(): // it says nothing of which sentinel is in the error
	case status.Guard.Recognises(), status.InMapper:
		mapped = status.Answered
	}
	for _, from := range mapped {
		isOfOwnType := from.How == solve.Made && from.Value.Is(value.Object) && !from.IsPickedBelow()
		isLastResort := from.IsMapped() && !from.Guard.Recognises() && from.How == solve.Loaded
		if (from.ReplacesAny() || isLastResort) && (from.How == solve.Loaded || isOfOwnType) && program.IsOwn(from.At.Site.Func.Package) && !program.GivesOtherCode(status, from) {
			catchAlls = append(catchAlls, program.Behind(status, from))
		}
	}
	return catchAlls
}

// lastResort returns a mapper's answer to the errors that it has no case for, with those that come to it. An interceptor's
// come from the handlers behind it.
func lastResort(program *rule.Program, status rule.Status) rule.Status {
	if status.Guard.Sorts() { // or else it has one code to give, and its caller has picked it
		status.Span, status.In = status.Mapper.Site.Span(), status.Mapper.Site.Func
	}
	status.Answered = slices.Clone(status.Answered)
	if status.Entry != nil && len(status.Entry.Func.Serves) == 0 {
		interceptor := status.Entry.Func.Outermost()
		for _, sent := range program.Statuses {
			if sent.Code == status.Code && sent.By != "" && ir.Outermost(sent.By) == interceptor && sent.IsPlain() {
				status.Answered = append(status.Answered, sent.Failure)
			}
		}
	}
	// An error of the project's own type has a kind, and is judged where that is chosen.
	status.Answered = slices.DeleteFunc(status.Answered, func(from *cause.Failure) bool { return from.Note == solve.NextNote || from.Value.Is(value.Object) })
	return status
}

// ended covers a helper that stops when the call's context ends, among its other ways to fail.
func ended(status rule.Status) []report.Finding {
	fitsDeadline := cause.Cause{Kind: cause.Deadline}.Accepts(status.Code) || status.Code == catalog.Unavailable
	if !isCatchAll(status) || status.Guard.Sorts() || status.Cause.Kind != cause.None || fitsDeadline {
		return nil
	}
	for _, from := range status.Answered {
		if why := from.Surfaces(status.Serves()); from.IsContext() && why.Kind == cause.ContextEnded && from.Site.Func.Package == status.In.Package {
			return []report.Finding{status.Finding(ruleContext, status.Answers(why.String()+" ("+from.Site.Span().Start.Short()+")")+
				" like any other failure, so "+rule.Effect(status.Code)+"; give that one "+why.Advice(), from)}
		}
	}
	return nil
}
