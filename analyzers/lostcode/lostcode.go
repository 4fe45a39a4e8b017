package lostcode

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is lostcode on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes lostcode to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "lostcode",
		Summary: "report specific statuses that are lost on the way out",
		Rules:   rules(),
		Flow:    judge,
		Rank:    3,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
