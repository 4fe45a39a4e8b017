package internaluse

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is internaluse on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes internaluse to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "internaluse",
		Summary: "report Internal or DataLoss sent for a bad request",
		Rules:   rules(),
		Rank:    1,
	}
}
