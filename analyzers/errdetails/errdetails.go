package errdetails

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is errdetails on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes errdetails to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "errdetails",
		Summary: "report statuses that lack the details a client needs",
		OptIn:   true,
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
