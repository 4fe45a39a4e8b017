// Package retryable reports retry policies that repeat the wrong calls or do nothing.
package retryable

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/retrypolicy"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: retrypolicy.RuleUnsafeCode, Severity: report.Error},
		{ID: retrypolicy.RuleRejected, Severity: report.Error},
		{ID: retrypolicy.RuleIgnored, Severity: report.Error},
		{ID: retrypolicy.RuleNoMatch, Severity: report.Error},
	}
}
