package unknownuse

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is unknownuse on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes unknownuse to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "unknownuse",
		Summary: "report errors that reach clients as Unknown",
		Rules:   rules(),
		Rank:    4,
	}
}
