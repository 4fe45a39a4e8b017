package rule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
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
			isAnothers := func(at source.Pos) bool { return owners[lineOf(at)] != "" && owners[lineOf(at)] != definition.Name }
			if !taken[finding.At.Start] && (definition.Rank == 0 || !slices.ContainsFunc(madeAt(finding), isAnothers)) {
				if taken[finding.At.Start] = true; definition.Rank > 0 {
					owners[lineOf(finding.At.Start)] = definition.Name
				}
				finding.Flow = true
				findings = append(findings, finding)
			}
		}
	}
	a.keepImportPaths(findings)
	return findings
}

// madeAt returns where the error of a finding is built and made. One analyzer may report it there, and another where it is returned.
func madeAt(finding report.Finding) (places []source.Pos) {
	for _, step := range finding.Trace {
		if step.Note == builtNote {
			places = append(places, step.At)
		} else if strings.HasPrefix(step.Note, madeNote) {
			return append(places, step.At)
		}
	}
	return append(places, finding.At.Start)
}

func lineOf(at source.Pos) source.Pos { return source.Pos{File: at.File, Line: at.Line} }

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
