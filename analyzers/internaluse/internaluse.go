package internaluse

import (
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
	for _, status := range program.Choices() {
		if status.Code != catalog.Internal && status.Code != catalog.DataLoss {
			continue
		}
		if status.Cause.Kind != cause.BadRequest {
			findings = append(findings, amongOthers(program, status)...)
			continue
		}
		finding := status.Finding(ruleOf(status.Cause), status.Answers(status.Cause.String())+", so "+rule.Effect(status.Code)+"; use "+status.Cause.Advice()+status.Cause.Grounds())
		finding.Fix = status.BetterCode()
		findings = append(findings, finding)
	}
	return findings
}

func ruleOf(why cause.Cause) string {
	switch why.Evidence {
	case cause.Condition, cause.Protocol:
		return ruleRequestCheck
	case cause.Parser:
		return ruleRequestParse
	default:
		return ruleValidator
	}
}

// amongOthers covers a call that can fail in many ways, of which the first that the caller can act on is a bad request.
func amongOthers(program *rule.Program, status rule.Status) []report.Finding {
	reasons := program.Missed(status)
	if status.Cause.Kind != cause.None || len(reasons) == 0 || reasons[0].Cause.Kind != cause.BadRequest {
		return nil
	}
	from, why := reasons[0].Failure, reasons[0].Cause
	return []report.Finding{status.Finding(ruleOf(why), status.Answers(why.String()+" ("+from.At.Site.Span().Start.Short()+")")+
		" like any other failure, so "+rule.Effect(status.Code)+"; give that one "+why.Advice()+why.Grounds()+rule.Others(reasons, ""), from)}
}
