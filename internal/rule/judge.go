package rule

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Judge runs the enabled flow policies over a package. One place gets one finding:
// of the ranked analyzers that report it, the most specific one that is on.
func Judge(definitions []Definition, pkg *view.Package, with *settings.Effective) []report.Finding {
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
		for _, finding := range definition.enabled(definition.Flow(pkg, with), with) {
			if !taken[finding.At.Start] {
				taken[finding.At.Start] = true
				finding.Flow = true
				findings = append(findings, finding)
			}
		}
	}
	return findings
}
