package lostcode

import "github.com/grpcstatuslint/grpcstatuslint/internal/check"

// Analyzer is lostcode on its own, for a singlechecker or another driver.
var Analyzer = check.Alone(Definition())

// Definition describes lostcode to the suite.
func Definition() check.Definition {
	return check.Definition{
		Name:    "lostcode",
		Summary: "report specific statuses that are lost on the way out",
		Rules:   rules(),
		Rank:    3,
	}
}
