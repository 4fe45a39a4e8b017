// Package unknownuse reports errors that reach clients as Unknown.
package unknownuse

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleExplicit       = "unknownuse/explicit"
	rulePlainError     = "unknownuse/plain-error"
	ruleConverted      = "unknownuse/converted"
	ruleMapperFallback = "unknownuse/mapper-fallback"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleExplicit, Severity: report.Warning},
		{ID: rulePlainError, Severity: report.Warning},
		{ID: ruleConverted, Severity: report.Warning},
		{ID: ruleMapperFallback, Severity: report.Warning},
	}
}
