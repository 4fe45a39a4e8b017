// Package errdetails reports statuses that lack the details a client needs.
package errdetails

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleBadRequest     = "errdetails/bad-request"
	ruleRetryInfo      = "errdetails/retry-info"
	ruleEmptyMessage   = "errdetails/empty-message"
	ruleDroppedDetails = "errdetails/dropped-details"
	ruleNoRecovery     = "errdetails/no-recovery"
	ruleErrorInfo      = "errdetails/error-info"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleBadRequest, Severity: report.Warning},
		{ID: ruleRetryInfo, Severity: report.Warning},
		{ID: ruleEmptyMessage, Severity: report.Warning},
		{ID: ruleDroppedDetails, Severity: report.Error},
		{ID: ruleNoRecovery, Severity: report.Warning, OptIn: true},
		{ID: ruleErrorInfo, Severity: report.Warning, OptIn: true},
	}
}
