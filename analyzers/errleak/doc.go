// Package errleak reports server internals in messages that clients receive.
package errleak

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleInternalError = "errleak/internal-error"
	ruleStack         = "errleak/stack"
	rulePanicValue    = "errleak/panic-value"
	ruleSecret        = "errleak/secret"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleInternalError, Severity: report.Warning},
		{ID: ruleStack, Severity: report.Error},
		{ID: rulePanicValue, Severity: report.Error},
		{ID: ruleSecret, Severity: report.Error},
	}
}
