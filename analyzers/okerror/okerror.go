package okerror

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is okerror on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes okerror to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "okerror",
		Summary: "report failures that reach clients as success",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
