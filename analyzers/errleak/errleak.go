package errleak

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is errleak on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errleak to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errleak",
		Summary: "report server internals in messages that clients receive",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range pkg.Statuses {
		if rule, what := leak(status.Origin); rule != "" && status.Origin.Kind == flow.Status && !status.Returned {
			findings = append(findings, advice.OnStatus(rule, status, status.Function+" puts "+what+" in a message that clients receive; log it, and send a fixed message"))
		}
	}
	for _, exit := range pkg.Exits {
		for _, outcome := range exit.Outcomes {
			// connect v2 sends no text with a plain error.
			if outcome.Seen.Kind != flow.Plain || exit.Entry.Family == rpc.ConnectV2 {
				continue
			}
			if rule, what := leak(outcome.Left); rule != "" {
				findings = append(findings, advice.OnOutcome(rule, outcome, exit.Entry.Name+" returns "+what+" to clients; log it, and send a fixed message"))
			}
		}
	}
	return findings
}

func leak(o flow.Origin) (rule, what string) {
	switch says := o.Born().Says; {
	case says.Has(flow.Stack):
		return ruleStack, "a stack trace"
	case says.Has(flow.Panic):
		return rulePanicValue, "a panic's value"
	case says.Has(flow.Secret):
		return ruleSecret, "a secret"
	}
	if internal, ok := internals(o); ok {
		return ruleInternalError, "the text of an error from " + advice.Source(internal)
	}
	return "", ""
}

// internals finds a database's or the system's error in the text of an origin.
func internals(o flow.Origin) (flow.Origin, bool) {
	if o.Why().Form == flow.Input {
		return o, o.Kind == flow.Plain && rpc.IsInternals(rpc.PackageOf(o.Name)) && cause.Of(o, "").Kind != cause.BadRequest
	}
	for _, from := range o.From {
		if internal, ok := internals(from); ok && o.Has(flow.Quoted) {
			return internal, true
		}
	}
	return o, false
}
