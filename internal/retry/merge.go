package retry

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Merge sorts findings and makes one of those about the same piece of source, which several policies may share.
// The worst severity wins, and a fix is kept only if it suits them all.
func Merge(findings []report.Finding) []report.Finding {
	compare := func(a, b report.Finding) int {
		return cmp.Or(a.At.Start.Compare(b.At.Start), inFile(a).Compare(inFile(b)), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Origin, b.Origin))
	}
	slices.SortStableFunc(findings, compare)
	var merged []report.Finding
	for _, finding := range findings {
		if len(merged) == 0 || compare(merged[len(merged)-1], finding) != 0 {
			merged = append(merged, finding)
			continue
		}
		last := &merged[len(merged)-1]
		agree := last.Fix != nil && finding.Fix != nil && slices.Equal(last.Fix.Edits, finding.Fix.Edits)
		if last.Severity == report.Warning {
			*last = finding
		}
		if !agree {
			last.Fix = nil
		}
	}
	return merged
}

// inFile tells apart the findings of embedded files, which share their directive's position.
func inFile(finding report.Finding) source.Pos {
	if len(finding.Trace) == 0 {
		return source.Pos{}
	}
	return finding.Trace[0].At
}
