package internaluse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is internaluse on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes internaluse to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "internaluse",
		Summary: "report Internal or DataLoss sent for a bad request",
		Rules:   rules(),
		Flow:    judge,
		Rank:    1,
	}
}

func judge(program *rule.Program, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range program.Statuses {
		if status.Code != catalog.Internal && status.Code != catalog.DataLoss {
			continue
		}
		if status.Cause.Kind != cause.BadRequest {
			findings = append(findings, amongOthers(program, status)...)
			continue
		}
		finding := status.Finding(ruleOf(status.Cause), status.Answers(status.Cause.String())+", so "+rule.Effect(status.Code)+"; use InvalidArgument")
		finding.Fix = status.BetterCode()
		findings = append(findings, finding)
	}
	return findings
}

func ruleOf(why cause.Cause) string {
	switch why.Evidence {
	case cause.Condition:
		return ruleRequestCheck
	case cause.Parser:
		return ruleRequestParse
	default:
		return ruleValidator
	}
}

// amongOthers covers a call that can fail in many ways, of which one is that a part of the request does not parse.
func amongOthers(program *rule.Program, status rule.Status) []report.Finding {
	if status.Cause.Kind != cause.None || status.Guard.Form != cause.Answer || status.Guard.Recognises() {
		return nil
	}
	for _, from := range program.Proven(status.From()) {
		why := from.Why(status.Serves())
		checkedBefore := func(other rule.Status) bool {
			return other.Entry == status.Entry && other.Cause.Kind == cause.BadRequest && other.Code != status.Code &&
				(other.Cause.Subject == why.Subject || other.Cause.Evidence == cause.Validator)
		}
		if why.Kind == cause.BadRequest && why.Evidence == cause.Parser && from.IsPlain() && !slices.ContainsFunc(program.Statuses, checkedBefore) {
			return []report.Finding{status.Finding(ruleRequestParse, status.Answers(why.String()+" ("+from.At.Site.Span().Start.Short()+")")+
				" like any other failure, so "+rule.Effect(status.Code)+"; give that one InvalidArgument", from)}
		}
	}
	return nil
}
