package retryable

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is retryable on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes retryable to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "retryable",
		Summary: "report retry policies that repeat the wrong calls or do nothing",
		Rules:   rules(),
	}
}
