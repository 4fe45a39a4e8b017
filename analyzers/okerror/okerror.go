package okerror

import (
	"regexp"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is okerror on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes okerror to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "okerror",
		Summary: "report failures that reach clients as success",
		Rules:   rules(),
		Flow:    judge,
	}
}

var (
	errorField   = regexp.MustCompile(`^(Err|Error|Failure)(Msg|Message|Text|String|Reason|Detail|Details|Description)?$`)
	messageField = regexp.MustCompile(`^(Status)?(Msg|Message|Reason|Status|Result|Detail|Details)$|Error$`)
	successField = regexp.MustCompile(`^(Is)?(Success|Succeeded|Successful|Ok|OK)$`)
	// A query is answered, not failed, by bad news about its subject.
	query = regexp.MustCompile(`^(Validate|Verify|Check|Test|Health|Ping|Probe|Lint|DryRun|Diagnose)`)
)

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, status := range pkg.Statuses {
		if rule, what := success(status); rule != "" {
			findings = append(findings, report.Finding{
				Rule: rule, At: status.At, Origin: status.Origin.Born().Message,
				Message: status.Function + " " + what + ", which makes a nil error, so clients see success; " + remedy(status.Cause),
			})
		}
	}
	for _, slip := range pkg.Slips {
		if rule, what := slipped(slip); rule != "" && !repeats(findings, rule, slip) {
			findings = append(findings, report.Finding{Rule: rule, At: slip.At, Origin: slip.Name, Message: slip.Function + " " + what})
		}
	}
	return findings
}

func success(status view.Status) (rule, what string) {
	o := status.Origin
	failed := o.Why().Form == flow.Failure && o.Why().Tests.All(flow.Path.Fails)
	switch {
	case o.Kind != flow.Nil || status.Answered && !failed || o.How != flow.OfNil && len(o.From) > 0 && len(o.From.Failures()) == 0:
	case o.How == flow.OfNil:
		return ruleNilError, "builds a status from an error that is nil here"
	case o.How == flow.CodeMiss:
		return ruleZeroCode, "reads its code from a map that gives OK for a missing key"
	case o.How == flow.CodeUnset && (failed || !o.Has(flow.Chosen) || o.Why().Form != flow.Unguarded || o.Born().Message != ""):
		return ruleZeroCode, "builds a status from a code that is still OK on some path"
	case o.Has(flow.Chosen) && (!failed || o.Why().Tests.Any(flow.Test.Recognises)):
		// A branch of its own picked OK, for no failure or for one that it means to forgive.
	case o.Has(flow.Chosen):
		return ruleZeroCode, "builds a status from a code that is still OK on some path"
	case failed || !o.Has(flow.Silent):
		return ruleOKCode, "builds an error with the code OK"
	}
	return "", ""
}

func slipped(slip flow.Slip) (rule, what string) {
	why := cause.Of(slip.Origin, slip.Function)
	refused := slip.Origin.Why().Form == flow.Failure || why.Kind != cause.None
	switch slip.Kind {
	case flow.NilReturned:
		return ruleNilError, "returns an error that is nil here, so clients see success on a failure's branch; " + remedy(why)
	case flow.NilWrapped:
		return ruleNilError, "passes " + slip.Name + " an error that is nil here, which gives nil, so clients see success; " + remedy(why)
	case flow.StatusDropped:
		return ruleDroppedStatus, "builds a status with " + slip.Origin.Code.String() + " and drops it, so clients never see the failure; return it"
	case flow.StatusOverwritten:
		return ruleDroppedStatus, "assigns a status with " + slip.Origin.Code.String() + " that nothing reads, so clients never see the failure; return it"
	case flow.PanicSwallowed:
		return ruleRecoveredPanic, "recovers from a panic and leaves its error nil, so clients see success; set a named result to Internal"
	case flow.TextInResponse, flow.FlagInResponse:
		says := slip.Kind == flow.FlagInResponse && successField.MatchString(slip.Name) ||
			slip.Kind == flow.TextInResponse && (errorField.MatchString(slip.Name) || slip.Origin.Has(flow.Quoted) && messageField.MatchString(slip.Name))
		if says && refused && !query.MatchString(slip.Function) {
			return ruleFailureInResponse, "reports a failure in the response's " + slip.Name + " field, so clients, retries and metrics see OK; " + remedy(why)
		}
	default:
	}
	return "", ""
}

// repeats reports whether another field of the same response has just been reported.
func repeats(findings []report.Finding, rule string, slip flow.Slip) bool {
	if len(findings) == 0 || rule != ruleFailureInResponse {
		return false
	}
	last := findings[len(findings)-1]
	return last.Rule == rule && last.Origin != slip.Name && last.At.Start.File == slip.At.Start.File && slip.At.Start.Line-last.At.Start.Line <= 3
}

func remedy(why cause.Cause) string {
	if why.Kind == cause.None {
		return "return a status with the failure's code"
	}
	return "return " + why.Advice()
}
