package output

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Total counts the findings in one line. Old ones are those that a baseline or -new-from-rev left out.
func Total(findings []report.Finding, old int) string {
	grave, fixable := 0, 0
	for _, finding := range findings {
		if finding.Severity == report.Error {
			grave++
		}
		if finding.Fix != nil {
			fixable++
		}
	}
	text := "no findings"
	if len(findings) > 0 {
		text = fmt.Sprintf("%s: %s, %s", Count(len(findings), "finding"), Count(grave, "error"), Count(len(findings)-grave, "warning"))
	}
	if fixable > 0 {
		text += fmt.Sprintf("; -fix corrects %d", fixable)
	}
	if old > 0 {
		text += "; " + Count(old, "old finding") + " not shown"
	}
	return text
}

// Summary counts the findings by rule, the most frequent first.
func (t Terminal) Summary(findings []report.Finding, old int) string {
	if len(findings) == 0 {
		return t.paint(green, Total(nil, old)) + "\n"
	}
	counts := map[string]int{}
	for _, finding := range findings {
		counts[finding.Rule]++
	}
	rules := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var text strings.Builder
	text.WriteString(t.paint(bold, Total(findings, old)) + "\n")
	for _, rule := range rules {
		fmt.Fprintf(&text, "%6d  %s\n", counts[rule], rule)
	}
	return text.String() + t.paint(faint, "For more: grpcstatuslint explain "+rules[0]) + "\n"
}
