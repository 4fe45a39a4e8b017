package errleak

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is errleak on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errleak to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errleak",
		Summary: "report server internals in messages that clients receive",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
