// Package internaluse reports Internal or DataLoss sent for a bad request.
package internaluse

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleRequestCheck = "internaluse/request-check"
	ruleRequestParse = "internaluse/request-parse"
	ruleValidator    = "internaluse/validator"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleRequestCheck, Severity: report.Error},
		{ID: ruleRequestParse, Severity: report.Error},
		{ID: ruleValidator, Severity: report.Error},
	}
}
