package errdetails

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is errdetails on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errdetails to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errdetails",
		Summary: "report statuses that lack the details a client needs",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

// The formats of AIP-193.
var (
	reasonFormat = regexp.MustCompile(`^[A-Z][A-Z0-9_]{1,61}[A-Z0-9]$`)
	keyFormat    = regexp.MustCompile(`^[a-z][a-zA-Z0-9_-]{1,63}$`)
)

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, slip := range pkg.Slips {
		if rule, what := slipped(slip); rule != "" {
			findings = append(findings, report.Finding{Rule: rule, At: slip.At, Origin: slip.Name, Message: slip.Function + " " + what})
		}
	}
	for _, status := range pkg.Statuses {
		findings = append(findings, lacking(status)...)
	}
	for _, server := range pkg.Servers {
		if !slices.ContainsFunc(server.Chain, func(link flow.Link) bool { return link.Recovers || link.Kind == flow.Unseen }) {
			findings = append(findings, report.Finding{
				Rule: ruleNoRecovery, At: server.At,
				Message: "the server has no interceptor that recovers from a panic, so one bad call drops the connection; install one that answers Internal",
			})
		}
	}
	return findings
}

func lacking(status view.Status) []report.Finding {
	o := status.Origin
	// A helper's status is judged where the helper is called, since that may add the details.
	if o.Kind != flow.Status || o.How != flow.Ordinary || status.Returned || o.Has(flow.Mapped) || o.Has(flow.Helper) && len(o.From) == 0 && status.Reached {
		return nil
	}
	var findings []report.Finding
	add := func(lacks bool, rule, what string) {
		if lacks {
			findings = append(findings, advice.OnStatus(rule, status, status.Function+" sends "+o.Code.String()+" with "+what))
		}
	}
	add(o.Has(flow.Silent), ruleEmptyMessage, "an empty message, so clients get no explanation; say what went wrong")
	add(o.Code == catalog.InvalidArgument && o.Details&rpc.BadRequest == 0, ruleBadRequest, "no BadRequest detail, so clients can't tell which field to fix; attach one")
	add(o.Code == catalog.ResourceExhausted && o.Details&rpc.RetryInfo == 0, ruleRetryInfo, "no RetryInfo detail, so clients don't know how long to wait; attach one")
	add(o.Details&rpc.ErrorInfo == 0, ruleErrorInfo, "no ErrorInfo detail, so clients have no reason to branch on; attach one")
	return findings
}

func slipped(slip flow.Slip) (rule, what string) {
	switch {
	case slip.Kind == flow.DetailsDropped:
		return ruleDroppedDetails, "drops the copy that " + slip.Name + " returns, so clients get no details; use the result"
	case slip.Kind != flow.ErrorInfoField:
	case slip.Name == "Reason" && !reasonFormat.MatchString(slip.Text):
		return ruleErrorInfo, "gives ErrorInfo the reason " + strconv.Quote(slip.Text) + ", which clients can't rely on; use UPPER_SNAKE_CASE of at most 63 characters"
	case slip.Name == "Domain" && slip.Text == "":
		return ruleErrorInfo, "gives ErrorInfo no domain, so its reason is ambiguous; name the service"
	case slip.Name == "Metadata" && !keyFormat.MatchString(slip.Text):
		return ruleErrorInfo, "gives ErrorInfo the metadata key " + strconv.Quote(slip.Text) + ", which clients can't rely on; use lowerCamelCase of at most 64 characters"
	}
	return "", ""
}
