// Package retryable reports retry policies that repeat the wrong calls or do nothing.
package retryable

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleUnsafeCode = "retryable/unsafe-code"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleUnsafeCode, Severity: report.Error},
	}
}
