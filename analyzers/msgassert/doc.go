// Package msgassert reports tests that assert an RPC error's text but not its code.
package msgassert

import "github.com/grpcstatuslint/grpcstatuslint/internal/report"

const (
	ruleTextOnly = "msgassert/text-only"
	ruleAnyText  = "msgassert/any-text"
)

func rules() []report.Rule {
	return []report.Rule{
		{ID: ruleTextOnly, Severity: report.Warning},
		{ID: ruleAnyText, Severity: report.Warning, OptIn: true},
	}
}
