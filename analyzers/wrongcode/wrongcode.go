package wrongcode

import (
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/advice"
	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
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

func judge(pkg *view.Package, with *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, slip := range pkg.Slips {
		if slip.Kind == flow.HTTPAsCode {
			findings = append(findings, report.Finding{
				Rule: ruleUndefinedCode, At: slip.At,
				Message: slip.Function + " converts an HTTP status to a code, so clients see a number such as Code(404) and gateways answer 500; map it to a code",
			})
		}
	}
	constants := map[string]bool{}
	for _, status := range pkg.Statuses {
		o, why := status.Origin, status.Cause
		switch {
		case o.Kind != flow.Status || o.How != flow.Ordinary:
		case !o.Code.Defined():
			if name := o.Born().Constant; !o.Has(flow.Inherited) && !status.Returned && !constants[name] {
				constants[name] = name != "" // a constant of the project's own is reported once
				findings = append(findings, undefined(status))
			}
		case why.Evidence == cause.Callee && len(unmapped(status)) > 0:
			findings = append(findings, unmapped(status)...)
		case why.Evidence == cause.Callee && (why.Kind == cause.NotFound || why.Kind == cause.Duplicate) && o.From[0].Via != nil && (status.By != "" || o.From[0].Interfaces > 0):
			// A catch-all meets every error of a call, so only a sentinel that the request keys is evidence.
		case !why.Accepts(o.Code):
			finding := advice.OnStatus(ruleOf(why.Kind), status, advice.Answers(status, why.String())+", so "+advice.Effect(o.Code)+"; use "+why.Advice())
			finding.Fix = advice.BetterCode(status)
			findings = append(findings, finding)
		default:
			findings = append(append(findings, hiding(status, with.Hiding)...), unmapped(status)...)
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

func undefined(status view.Status) report.Finding {
	code := status.Origin.Code
	meant := catalog.FromHTTP(int(code))
	if len(meant) == 0 || meant[0] == catalog.OK {
		return advice.OnStatus(ruleUndefinedCode, status, status.Function+" sends "+code.String()+", which no client knows and gateways answer with 500; use one of the 17 codes")
	}
	finding := advice.OnStatus(ruleUndefinedCode, status, status.Function+" uses the HTTP status "+strconv.Itoa(int(code))+" as a code, so clients see "+
		code.String()+" and gateways answer 500; use "+catalog.Join(meant[:min(len(meant), 2)], "or"))
	if len(meant) == 1 {
		finding.Fix = advice.ReplaceCode(status, meant[0])
	}
	return finding
}

func hiding(status view.Status, policy string) []report.Finding {
	code, kind := status.Origin.Code, status.Cause.Kind
	want := catalog.NotFound
	switch {
	case policy == settings.HideAsNotFound && code == catalog.PermissionDenied && (kind == cause.NotFound || kind == cause.Denied && cause.Keyed(status.Origin)):
	case policy == settings.HideAsPermissionDenied && code == catalog.NotFound && kind == cause.Denied:
		want = catalog.PermissionDenied
	default:
		return nil
	}
	return []report.Finding{advice.OnStatus(ruleHiding, status, advice.Answers(status, status.Cause.String())+", against the project's hiding policy; use "+want.String())}
}

func unmapped(status view.Status) []report.Finding {
	if status.Origin.Code != catalog.Internal || !status.Reached {
		return nil
	}
	missed, why, ok := cause.Missed(status.Origin, status.Serves)
	if !ok {
		return nil
	}
	status.Origin.From = flow.Set{missed}
	return []report.Finding{advice.OnStatus(ruleUnmapped, status, status.Function+" does not map "+why.Subject+" from "+advice.Source(missed)+
		", so clients see Internal for "+cause.Cause{Kind: why.Kind}.String()+"; test for it and use "+why.Advice())}
}
