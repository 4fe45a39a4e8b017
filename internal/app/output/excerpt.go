package output

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// excerpt shows the first line of a span with carets under it, cut to the terminal's width.
func (p *page) excerpt(at source.Span, style string) {
	line := p.lines.At(at.Start.File, at.Start.Line)
	if line == "" {
		return
	}
	start, end := min(max(at.Start.Column-1, 0), len(line)), len(line)
	if at.End.Line <= at.Start.Line {
		end = min(max(at.End.Column-1, start), end)
	}
	lead, marked, rest := visible(strings.TrimLeft(line[:start], " \t\uFEFF")), visible(line[start:end]), visible(line[end:])
	room := max(p.Width-len("123456 | ")-1, 20)
	if over := cells(lead) - room/2; over > 0 && cells(lead+marked) > room {
		lead = "..." + lead[len(fit(lead, over)):]
	}
	shown := lead + marked + rest
	if cells(shown) > room {
		shown = fit(shown, room-len("...")) + "..."
	}
	carets := strings.Repeat("^", max(min(cells(marked), room-cells(lead)), 1))
	p.printf("%s %s\n", p.paint(faint, fmt.Sprintf("%6d |", at.Start.Line)), shown)
	p.printf("%s %*s%s\n", p.paint(faint, "       |"), cells(lead), "", p.paint(style, carets))
}

func visible(code string) string { return report.Printable(strings.ReplaceAll(code, "\t", "    ")) }

// fit returns the longest start of text that takes at most room cells.
func fit(text string, room int) string {
	for i, r := range text {
		if room -= cells(string(r)); room < 0 {
			return text[:i]
		}
	}
	return text
}

// cells returns how wide text is on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
