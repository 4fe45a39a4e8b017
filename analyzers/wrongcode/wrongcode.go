package wrongcode

import (
	"slices"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is wrongcode on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes wrongcode to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "wrongcode",
		Summary: "report codes that contradict the evident cause of a failure",
		Rules:   rules(),
		Flow:    judge,
		Rank:    2,
	}
}

func judge(program *rule.Program, with *settings.Effective) []report.Finding {
	findings, choices := slices.Concat(undefinedCodes(program), panickingStubs(program)), program.Choices()
	for _, status := range choices {
		why := status.Cause
		isOfCallee := why.Evidence == cause.Callee || status.Returned
		switch {
		case !status.Code.Defined():
		case isOfCallee && why.IsOfEntity() && len(unmapped(program, status)) > 0:
			findings = append(findings, unmapped(program, status)...)
		case !why.Accepts(status.Code):
			advice := why.Advice() + why.Grounds()
			if why.Kind == cause.ServerFault {
				advice = with.ServerFault.String()
			}
			finding := status.Finding(ruleOf(why.Kind), status.Answers(why.String())+", so "+rule.Effect(status.Code)+"; use "+advice)
			if advice == why.Advice()+why.Grounds() {
				finding.Fix = status.BetterCode()
			}
			findings = append(findings, finding)
		default:
			findings = append(findings, slices.Concat(hiding(status, with.Hiding), unmapped(program, status), blamed(program, status, with.ServerFault),
				hushed(program, status, with.ServerFault), untested(program, status, with.ServerFault), ended(status))...)
		}
	}
	database := sync.OnceValue(func() database { return databaseOf(program, with) })
	for _, status := range choices {
		if (status.Code == catalog.Internal || status.Code == catalog.Unavailable) && status.Entry != nil && !status.Guard.Recognises() {
			findings = append(findings, slices.Concat(constraints(program, status, database), refusedByLibrary(program, status))...)
		}
	}
	return findings
}

func ruleOf(kind cause.Kind) string {
	return [...]string{
		cause.BadRequest: ruleBadRequest, cause.NotFound: ruleNotFound, cause.Duplicate: ruleAlreadyExists,
		cause.Unauthenticated: ruleUnauthenticated, cause.Denied: rulePermissionDenied, cause.Exhausted: ruleResourceExhausted,
		cause.Conflict: ruleConflict, cause.Precondition: rulePrecondition, cause.Outage: ruleUnavailable,
		cause.Canceled: ruleContext, cause.Deadline: ruleContext, cause.ContextEnded: ruleContext,
		cause.Unimplemented: ruleUnimplemented, cause.ServerFault: ruleServerFault,
	}[kind]
}

func hiding(status rule.Status, policy string) []report.Finding {
	code, kind := status.Code, status.Cause.Kind
	want := catalog.NotFound
	switch {
	case policy == settings.HideAsNotFound && code == catalog.PermissionDenied && (kind == cause.NotFound || kind == cause.Denied && status.IsKeyed()):
	case policy == settings.HideAsPermissionDenied && code == catalog.NotFound && kind == cause.Denied:
		want = catalog.PermissionDenied
	default:
		return nil
	}
	return []report.Finding{status.Finding(ruleHiding, status.Answers(status.Cause.String())+", against the project's hiding policy; use "+want.String())}
}
