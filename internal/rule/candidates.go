package rule

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Candidates returns all that the flow policies have to say, also by rules that are off and at places that another owns.
func (a *Analysis) Candidates(definitions []Definition, with *settings.Effective) (findings []report.Finding) {
	program := a.Program(with)
	for _, definition := range definitions {
		if definition.Flow == nil {
			continue
		}
		for _, finding := range definition.Flow(program, with) {
			finding.Flow = true
			findings = append(findings, finding)
		}
	}
	return findings
}
