package wrongcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is wrongcode on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes wrongcode to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "wrongcode",
		Summary: "report codes that contradict the evident cause of a failure",
		Rules:   rules(),
		Rank:    2,
	}
}
