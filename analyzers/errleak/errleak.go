package errleak

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is errleak on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes errleak to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "errleak",
		Summary: "report server internals in messages that clients receive",
		OptIn:   true,
		Rules:   rules(),
	}
}
