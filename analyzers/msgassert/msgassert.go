package msgassert

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Analyzer is msgassert on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes msgassert to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "msgassert",
		Summary: "report tests that assert an RPC error's text but not its code",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(*rule.Program, *settings.Effective) []report.Finding { return nil }
