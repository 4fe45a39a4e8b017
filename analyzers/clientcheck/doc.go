// Package clientcheck reports clients that misread or wrongly retry an RPC's error.
package clientcheck

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleErrorText      = "clientcheck/error-text"
	ruleNeverMatches   = "clientcheck/never-matches"
	ruleRetryLoop      = "clientcheck/retry-loop"
	ruleImpossibleCode = "clientcheck/impossible-code"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleErrorText, Severity: report.Warning},
		{ID: ruleNeverMatches, Severity: report.Error},
		{ID: ruleRetryLoop, Severity: report.Error},
		{ID: ruleImpossibleCode, Severity: report.Warning, OptIn: true},
	}
}
