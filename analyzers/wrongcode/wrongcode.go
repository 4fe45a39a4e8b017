package wrongcode

import (
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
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
	var findings []report.Finding
	constants := map[string]bool{}
	for _, status := range program.Statuses {
		switch why := status.Cause; {
		case !status.Code.Defined():
			if name := constantOf(status); !status.Returned && status.By == "" && status.How != solve.Loaded && !constants[name] {
				constants[name] = name != "" // a constant of the project's own is reported once
				findings = append(findings, undefined(status))
			}
		case (why.Evidence == cause.Callee || status.Returned) && len(unmapped(program, status)) > 0:
			findings = append(findings, unmapped(program, status)...)
		case !why.Accepts(status.Code):
			finding := status.Finding(ruleOf(why.Kind), status.Answers(why.String())+", so "+rule.Effect(status.Code)+"; use "+why.Advice())
			finding.Fix = status.BetterCode()
			findings = append(findings, finding)
		default:
			findings = append(append(findings, hiding(status, with.Hiding)...), unmapped(program, status)...)
		}
	}
	return findings
}

func constantOf(status rule.Status) string {
	if syntax := status.At.Site.Instr().Syntax; syntax != nil {
		return syntax.Constant
	}
	return ""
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

func undefined(status rule.Status) report.Finding {
	code := status.Code
	meant := catalog.FromHTTP(int(code))
	if len(meant) == 0 || meant[0] == catalog.OK {
		return status.Finding(ruleUndefinedCode, status.In.Name+" sends "+code.String()+", which no client knows and gateways answer with 500; use one of the 17 codes")
	}
	finding := status.Finding(ruleUndefinedCode, status.In.Name+" uses the HTTP status "+strconv.Itoa(int(code))+" as a code, so clients see "+
		code.String()+" and gateways answer 500; use "+catalog.Join(meant[:min(len(meant), 2)], "or"))
	if len(meant) == 1 {
		finding.Fix = status.ReplaceCode(meant[0])
	}
	return finding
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

// unmapped covers an error with an evident cause that falls to a catch-all, in the handler or in an interceptor.
func unmapped(program *rule.Program, status rule.Status) []report.Finding {
	if status.Code != catalog.Internal || status.Entry == nil || status.Guard.Recognises() && !status.Returned {
		return nil
	}
	missed := status.From()
	if status.By != "" && status.IsPlain() {
		missed = []*cause.Failure{status.Failure}
	} else if status.Guard.Form != cause.Answer {
		return nil
	}
	for _, from := range program.Proven(missed) {
		why := from.Why(status.Serves())
		if from.IsPlain() && (why.Evidence == cause.Sentinel || why.Evidence == cause.Project) && (why.Kind == cause.NotFound || why.Kind == cause.Duplicate) {
			return []report.Finding{status.Finding(ruleUnmapped, status.In.Name+" does not map "+why.Subject+" from "+rule.Source(from, status.At.Call)+
				", so clients see Internal for "+cause.Cause{Kind: why.Kind}.String()+"; test for it and use "+why.Advice(), from)}
		}
	}
	return nil
}
