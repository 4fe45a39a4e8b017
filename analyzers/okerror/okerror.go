package okerror

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is okerror on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes okerror to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "okerror",
		Summary: "report failures that reach clients as success",
		Rules:   rules(),
	}
}
