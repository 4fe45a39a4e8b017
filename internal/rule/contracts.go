package rule

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Enforce runs the enabled policies that read contracts, over those of one package's handlers.
func Enforce(definitions []Definition, contracts []api.Contract, with *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, definition := range definitions {
		if definition.Contracts != nil && definition.On(with) {
			findings = append(findings, definition.enabled(definition.Contracts(contracts, with), with)...)
		}
	}
	return findings
}
