package output

import (
	"fmt"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// mostGaps is how many gaps the summary of a run names.
const mostGaps = 3

type jsonCoverage struct {
	Methods   int       `json:"methods"`
	Followed  int       `json:"followed"`
	Gaps      []jsonGap `json:"gaps"`
	Undecided int       `json:"undecided"`
}

type jsonGap struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Reason    string `json:"reason"`
	Cure      string `json:"cure"`
	Methods   int    `json:"methods,omitempty"`
	Undecided bool   `json:"undecided,omitempty"`
}

func gapJSON(dir string, gap api.Gap, methods int) jsonGap {
	return jsonGap{portable(dir, gap.At), gap.At.Line, gap.Reason, gap.Cure, methods, false}
}

func coverageJSON(dir string, coverage *api.Coverage) *jsonCoverage {
	if coverage == nil {
		return nil
	}
	document := &jsonCoverage{coverage.Methods, coverage.Followed, []jsonGap{}, coverage.Undecided}
	for _, gap := range coverage.Gaps {
		listed := gapJSON(dir, gap.Gap, gap.Methods)
		listed.Undecided = gap.Undecided
		document.Gaps = append(document.Gaps, listed)
	}
	return document
}

// CoverageLines returns the line that ends a run, and one for each of the gaps that hide the most.
func CoverageLines(dir string, coverage *api.Coverage) []string {
	lines := []string{headline(coverage)}
	shown, more := worstGaps(coverage)
	for _, gap := range shown {
		lines = append(lines, fmt.Sprintf("%s:%d: %s: %s; %s", portable(dir, gap.At), gap.At.Line, Count(gap.Methods, "RPC"), gap.Reason, gap.Cure))
	}
	if more != "" {
		lines = append(lines, more)
	}
	return lines
}

// Coverage is CoverageLines for a person.
func (t Terminal) Coverage(dir string, coverage *api.Coverage) string {
	p := &page{Terminal: t, Report: Report{Dir: dir}}
	p.paragraph(phrase{bold, headline(coverage)})
	shown, more := worstGaps(coverage)
	for _, gap := range shown {
		p.paragraph(phrase{cyan, p.stop(gap.At) + ":"}, phrase{yellow, Count(gap.Methods, "RPC") + ":"},
			phrase{text: report.Printable(gap.Reason) + ";"}, phrase{faint, gap.Cure})
	}
	if more != "" {
		p.paragraph(phrase{faint, more})
	}
	return p.String()
}

func headline(coverage *api.Coverage) string {
	switch {
	case coverage == nil:
		return "checked one package at a time, so RPCs are not counted"
	case coverage.Methods == 0 && coverage.Clients:
		return "saw no RPC handler; checked the calls of clients"
	case coverage.Methods == 0:
		return "saw no RPC handler and no client"
	}
	text := fmt.Sprintf("checked %s, and followed %d to the end", Count(coverage.Methods, "RPC"), coverage.Followed)
	if coverage.Undecided > 0 {
		text += fmt.Sprintf("; %d with errors that could not be judged", coverage.Undecided)
	}
	if coverage.Unserved > 0 {
		text += fmt.Sprintf("; %d on no server in view, so without interceptors", coverage.Unserved)
	}
	return text
}

func worstGaps(coverage *api.Coverage) (shown []api.SharedGap, more string) {
	switch {
	case coverage == nil:
		return nil, ""
	case len(coverage.Gaps) <= mostGaps:
		return coverage.Gaps, ""
	}
	return coverage.Gaps[:mostGaps], "and " + Count(len(coverage.Gaps)-mostGaps, "more gap") + "; -format=json lists all, and \"grpcstatuslint why METHOD\" those of one RPC"
}
