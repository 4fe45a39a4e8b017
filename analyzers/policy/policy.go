package policy

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is policy on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes policy to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:      "policy",
		Summary:   "report codes that the project's own policy forbids or requires",
		Rules:     rules(),
		Contracts: judge,
	}
}

func judge(contracts []api.Contract, with *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, contract := range contracts {
		for _, policy := range with.Policy {
			if pattern := policy.Match(contract.Method); pattern != "" {
				findings = slices.Concat(findings, forbidden(contract, policy, pattern), missing(contract, policy, pattern))
			}
		}
	}
	// Where several entries of the policy say the same about one place, the first speaks.
	type claim struct {
		at           source.Span
		rule, origin string
	}
	made := map[claim]bool{}
	return slices.DeleteFunc(findings, func(finding report.Finding) bool {
		key := claim{finding.At, finding.Rule, finding.Origin}
		repeated := made[key]
		made[key] = true
		return repeated
	})
}

// forbidden reports each return that sends a code which the policy bans, or leaves out of those that it allows.
func forbidden(contract api.Contract, policy settings.Policy, pattern string) []report.Finding {
	allowed := slices.Concat(policy.Allow, policy.Require)
	slices.Sort(allowed)
	allowed = slices.Compact(allowed)
	var findings []report.Finding
	for _, sent := range contract.Codes {
		var verdict, unless string
		if contract.Unserved && sent.Code == catalog.Unknown {
			unless = " (unless an interceptor that is not in view maps it)"
		}
		switch {
		case slices.Contains(policy.Ban, sent.Code):
			verdict = "bans; send another code"
		case policy.Allow != nil && !slices.Contains(allowed, sent.Code):
			verdict = "does not allow; send " + catalog.Join(allowed, "or")
		default:
			continue
		}
		for _, condition := range sent.Conditions {
			if !condition.Exit.Start.Valid() {
				continue
			}
			finding := report.Finding{
				Rule: ruleForbidden, At: condition.Exit, Origin: sent.Code.String(),
				Message: rpc.LastName(contract.Handler) + " sends " + sent.Code.String() + unless + ", which the policy for " + pattern + " " + verdict,
			}
			if condition.At.Valid() && !condition.Exit.Contains(condition.At) {
				finding.Trace = []report.Step{
					{At: condition.At, Note: "made in " + cmp.Or(condition.Function, "a package variable")},
					{At: condition.Exit.Start, Note: "returned"},
				}
			}
			findings = append(findings, finding)
		}
	}
	return findings
}

// missing reports the required codes that a handler never sends. Only a complete contract can show that.
func missing(contract api.Contract, policy settings.Policy, pattern string) []report.Finding {
	if !contract.Complete() {
		return nil
	}
	var findings []report.Finding
	for _, code := range policy.Require {
		if slices.ContainsFunc(contract.Codes, func(sent api.Sent) bool { return sent.Code == code }) {
			continue
		}
		findings = append(findings, report.Finding{
			Rule: ruleMissing, At: source.Span{Start: contract.At, End: contract.At}, Origin: code.String(),
			Message: rpc.LastName(contract.Handler) + " never sends " + code.String() + ", which the policy for " + pattern + " requires; send it where it applies",
		})
	}
	return findings
}
