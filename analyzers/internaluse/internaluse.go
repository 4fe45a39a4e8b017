package internaluse

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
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

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range pkg.Statuses {
		code := status.Origin.Code
		if status.Origin.Kind != flow.Status || code != catalog.Internal && code != catalog.DataLoss {
			continue
		}
		if status.Cause.Kind != cause.BadRequest {
			findings = append(findings, amongOthers(pkg, status)...)
			continue
		}
		rule := ruleValidator
		switch status.Cause.Evidence {
		case cause.Guard:
			rule = ruleRequestCheck
		case cause.Parser:
			rule = ruleRequestParse
		default:
		}
		finding := advice.OnStatus(rule, status, advice.Answers(status, status.Cause.String())+", so "+advice.Effect(code)+"; use InvalidArgument")
		finding.Fix = advice.BetterCode(status)
		findings = append(findings, finding)
	}
	return findings
}

// amongOthers covers a call that can fail in many ways, of which one is that a part of the request does not parse.
func amongOthers(pkg *view.Package, status view.Status) []report.Finding {
	unparsed, why, ok := cause.Unparsed(status.Origin)
	parsedBefore := func(other view.Status) bool {
		return other.Serves == status.Serves && other.Cause.Kind == cause.BadRequest && other.Origin.Code != status.Origin.Code &&
			(other.Cause.Subject == why.Subject || other.Cause.Evidence == cause.Validator)
	}
	if !ok || status.Cause.Kind != cause.None || slices.ContainsFunc(pkg.Statuses, parsedBefore) {
		return nil
	}
	status.Origin.From = flow.Set{unparsed}
	return []report.Finding{advice.OnStatus(ruleRequestParse, status, advice.Answers(status, why.String()+" ("+unparsed.Born().At.Start.Short()+")")+
		" like any other failure, so "+advice.Effect(status.Origin.Code)+"; give that one InvalidArgument")}
}
