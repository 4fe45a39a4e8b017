// Package okerror reports failures that reach clients as success.
package okerror

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleOKCode            = "okerror/ok-code"
	ruleZeroCode          = "okerror/zero-code"
	ruleNilError          = "okerror/nil-error"
	ruleDroppedStatus     = "okerror/dropped-status"
	ruleRecoveredPanic    = "okerror/recovered-panic"
	ruleFailureInResponse = "okerror/failure-in-response"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleOKCode, Severity: report.Error},
		{ID: ruleZeroCode, Severity: report.Error},
		{ID: ruleNilError, Severity: report.Error},
		{ID: ruleDroppedStatus, Severity: report.Error},
		{ID: ruleRecoveredPanic, Severity: report.Error},
		{ID: ruleFailureInResponse, Severity: report.Warning},
	}
}
