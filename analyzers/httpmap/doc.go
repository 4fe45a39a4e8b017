// Package httpmap reports wrong conversions between gRPC codes and HTTP statuses.
package httpmap

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleToHTTP = "httpmap/to-http"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleToHTTP, Severity: report.Error},
	}
}
