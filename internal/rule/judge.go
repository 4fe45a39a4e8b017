package rule

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Judge runs the enabled flow policies over all the code in view. One place gets one finding:
// of the ranked analyzers that report it, the most specific one that is on.
func (a *Analysis) Judge(definitions []Definition, with *settings.Effective) []report.Finding {
	program := a.Program(with)
	byRank := slices.Clone(definitions)
	slices.SortStableFunc(byRank, func(a, b Definition) int { return cmp.Compare(a.Rank, b.Rank) })

	var findings []report.Finding
	owned := map[source.Pos]bool{}
	for _, definition := range byRank {
		if definition.Flow == nil || !definition.On(with) {
			continue
		}
		taken := owned
		if definition.Rank == 0 {
			taken = map[source.Pos]bool{}
		}
		for _, finding := range definition.enabled(definition.Flow(program, with), with) {
			if !taken[finding.At.Start] {
				taken[finding.At.Start] = true
				finding.Flow = true
				findings = append(findings, finding)
			}
		}
	}
	return findings
}
