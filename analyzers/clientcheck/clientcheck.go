package clientcheck

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is clientcheck on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes clientcheck to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "clientcheck",
		Summary: "report clients that misread or wrongly retry an RPC's error",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
