package clientcheck

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retry"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is clientcheck on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes clientcheck to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "clientcheck",
		Summary: "report clients that misread or wrongly retry an RPC's error",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(pkg *view.Package, with *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, look := range pkg.Inspections {
		calls := look.Subject.Filter(func(o flow.Origin) bool {
			return o.Kind == flow.Downstream || o.Kind == flow.Stream && look.Aspect == flow.ByText
		})
		// An error that may be anything else may be what the code is looking for.
		others := !look.Subject.All(flow.Origin.OffTheWire)
		if look.OfStatus {
			calls, others = look.Subject, false
		}
		if len(calls) == 0 || others && look.Aspect != flow.ByRetry || look.InTest && look.Aspect != flow.ByCode {
			continue
		}
		finding := report.Finding{At: look.At, Origin: rpc.Short(calls[0].Name)}
		switch look.Aspect {
		case flow.ByText:
			if !look.CodeChecked {
				finding.Rule, finding.Message = ruleErrorText, look.Function+" branches on the text of an RPC's error, which changes when the server rewords it; test the code"
			}
		case flow.BySentinel:
			neverMatches(&finding, look, calls)
		case flow.ByRetry:
			retryLoop(&finding, look, pkg.Idempotent(calls[0].Name), with)
		case flow.ByCode:
			if sent, complete := pkg.Sends(calls[0].Name); complete && len(calls) == 1 && !slices.Contains(sent, look.Codes[0]) && look.Codes[0].OnlyFromApplications() {
				finding.Rule = ruleImpossibleCode
				finding.Message = look.Function + " tests for " + look.Codes[0].String() + ", which " + finding.Origin + " never sends; remove the test, or make the handler send it"
			}
		}
		if finding.Rule != "" {
			findings = append(findings, finding)
		}
	}
	return findings
}

func neverMatches(finding *report.Finding, look flow.Inspection, calls flow.Set) {
	code, isContext := map[string]catalog.Code{rpc.ContextCanceled: catalog.Canceled, rpc.ContextDeadline: catalog.DeadlineExceeded}[look.Name]
	// connect keeps the error of the caller's own context, and a stream ends with io.EOF. Beside a test of the code, the comparison does no harm.
	if look.Name == rpc.EOF || isContext && slices.Contains(look.Codes, code) || calls.Any(func(o flow.Origin) bool { return isContext && o.Family != rpc.GRPC }) {
		return
	}
	finding.Rule = ruleNeverMatches
	finding.Message = look.Function + " compares an RPC's error with " + rpc.Short(look.Name) + ", which is never true, since only a status crosses the wire; test the code"
	if !isContext {
		return
	}
	if finding.Message += " for " + code.String(); look.Operand != "" {
		comparison := map[bool]string{false: " == ", true: " != "}[look.Negated]
		text := report.Qualified(rpc.StatusPath, "Code") + "(" + look.Operand + ")" + comparison + advice.CodeText(rpc.GRPC, code)
		finding.Fix = &report.Fix{Title: "Test the status code", Edits: []report.Edit{{At: look.Whole, Text: text}}}
	}
}

func retryLoop(finding *report.Finding, look flow.Inspection, idempotent bool, with *settings.Effective) {
	var wrong []catalog.Code
	var worst retry.Verdict
	for i, code := range look.Codes {
		if verdict, isWrong := retry.Judge(code, idempotent, with); isWrong {
			if len(wrong) == 0 {
				finding.At = look.Places[i]
			}
			if wrong = append(wrong, code); worst.Severity != report.Error {
				worst = verdict
			}
		}
	}
	if len(wrong) > 0 {
		finding.Rule, finding.Severity = ruleRetryLoop, worst.Severity
		finding.Message = look.Function + " repeats the call on " + catalog.Join(wrong, "and") + ", so " + worst.Harm + "; retry Unavailable alone"
	}
}
