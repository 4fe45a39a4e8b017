package rule

import (
	"cmp"
	"slices"
	"strings"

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
	owned, owners := map[source.Pos]bool{}, map[source.Pos]string{} // the latter by line
	for _, definition := range byRank {
		if definition.Flow == nil || !definition.On(with) {
			continue
		}
		taken := owned
		if definition.Rank == 0 {
			taken = map[source.Pos]bool{}
		}
		for _, finding := range definition.enabled(definition.Flow(program, with), with) {
			if owner := owners[lineOf(madeAt(finding))]; !taken[finding.At.Start] && (definition.Rank == 0 || owner == "" || owner == definition.Name) {
				if taken[finding.At.Start] = true; definition.Rank > 0 {
					owners[lineOf(finding.At.Start)] = definition.Name
				}
				finding.Flow = true
				findings = append(findings, finding)
			}
		}
	}
	return findings
}

// madeAt returns where the error of a finding is made. One analyzer may report it there, and another where it is returned.
func madeAt(finding report.Finding) source.Pos {
	for _, step := range finding.Trace {
		if strings.HasPrefix(step.Note, madeNote) {
			return step.At
		}
	}
	return finding.At.Start
}

func lineOf(at source.Pos) source.Pos { return source.Pos{File: at.File, Line: at.Line} }
