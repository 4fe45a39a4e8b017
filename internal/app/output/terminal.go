package output

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Terminal writes for a person.
type Terminal struct {
	Colour bool
	Width  int
}

// The styles, as ANSI parameters.
const (
	bold   = "1"
	faint  = "2"
	red    = "31"
	green  = "32"
	yellow = "33"
	cyan   = "36"
)

// minGroup is how many findings must share a root to be shown under it.
const minGroup = 3

func (t Terminal) paint(style, text string) string {
	if !t.Colour || style == "" || text == "" {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

func styleOf(severity report.Severity) string {
	if severity == report.Error {
		return bold + ";" + red
	}
	return bold + ";" + yellow
}

// page is the text of one report as it is put together.
type page struct {
	strings.Builder
	Terminal
	Report
	lines textfile.Lines
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(&p.Builder, format, args...) }

// Show writes each finding with its source, and after them the groups that one change would cure.
func (t Terminal) Show(w io.Writer, r Report) error {
	p := &page{Terminal: t, Report: r, lines: textfile.Lines{}}
	groups := map[string][]report.Finding{}
	var roots []string
	for _, finding := range r.Findings {
		groups[finding.Root] = append(groups[finding.Root], finding)
		if finding.Root != "" && len(groups[finding.Root]) == minGroup {
			roots = append(roots, finding.Root)
		}
	}
	for _, finding := range r.Findings {
		if finding.Root == "" || len(groups[finding.Root]) < minGroup {
			p.finding(finding)
			p.WriteString("\n")
		}
	}
	for _, root := range roots {
		p.group(root, groups[root])
	}
	_, err := io.WriteString(w, p.String())
	return err
}

type phrase struct{ style, text string }

// paragraph breaks lines between words, where the terminal would break inside one.
func (p *page) paragraph(phrases ...phrase) { p.hanging(0, len("    "), phrases...) }

// hanging is paragraph on a line of which some cells are used, with a margin for the lines after it.
func (p *page) hanging(used, margin int, phrases ...phrase) {
	indent, gap := strings.Repeat(" ", margin), ""
	for _, next := range phrases {
		var text strings.Builder
		for word := range strings.SplitSeq(next.text, " ") {
			if used += len(gap) + cells(word); used > p.Width && gap != "" {
				used, gap = len(indent)+cells(word), "\n"+indent
			}
			if text.Len() == 0 {
				p.WriteString(gap)
			} else {
				text.WriteString(gap)
			}
			text.WriteString(word)
			gap = " "
		}
		p.WriteString(p.paint(next.style, text.String()))
	}
	p.WriteString("\n")
}

func (p *page) finding(finding report.Finding) {
	style := styleOf(finding.Severity)
	p.paragraph(phrase{bold, p.place(finding.At.Start) + ":"}, phrase{style, string(finding.Severity) + ":"},
		phrase{text: report.Printable(finding.Message)}, phrase{faint, "(" + finding.Rule + ")"})
	p.excerpt(finding.At, style)
	if len(finding.Trace) > 1 || len(finding.Trace) == 1 && finding.Trace[0].At != finding.At.Start {
		p.trace(finding.Trace)
	}
	if finding.Fix != nil {
		p.printf("%6s %s\n", "", p.paint(green, "-fix: "+report.Printable(finding.Fix.Title)))
	}
}

func (p *page) trace(steps []report.Step) {
	widest := 0
	for _, step := range steps {
		widest = max(widest, cells(p.stop(step.At)))
	}
	for i, step := range steps {
		at, mark := p.stop(step.At), "->"
		if i == 0 {
			mark = "from"
		}
		p.printf("%s %s%*s  %s\n", p.paint(faint, fmt.Sprintf("%11s", mark)), p.paint(cyan, at), widest-cells(at), "", report.Printable(step.Note))
	}
}

func (p *page) stop(at source.Pos) string {
	switch {
	case !at.Valid():
		return ""
	case !inProject(p.Dir, at.File):
		return report.Printable(at.Short())
	}
	return report.Printable(fmt.Sprintf("%s:%d", Relative(p.Dir, at.File), at.Line))
}

// group shows its gravest finding in full, and the line numbers of the others.
func (p *page) group(root string, findings []report.Finding) {
	sample := 0
	for i, finding := range findings {
		if finding.Severity == report.Error && findings[sample].Severity != report.Error {
			sample = i
		}
	}
	p.paragraph(phrase{styleOf(findings[sample].Severity), Count(len(findings), "finding") + ", one cure:"}, phrase{bold, report.Printable(root)})
	p.finding(findings[sample])
	p.printf("%6s and %d more; through a pipe, each has its own line:", "", len(findings)-1)
	file, used := "", 0
	for i, finding := range findings {
		if i == sample {
			continue
		}
		next := fmt.Sprintf(", %d", finding.At.Start.Line)
		if finding.At.Start.File != file || used+len(next) >= p.Width {
			file, next = finding.At.Start.File, p.stop(finding.At.Start)
			used = len("         ") + cells(next)
			p.WriteString("\n         " + p.paint(cyan, next))
		} else {
			used += len(next)
			p.WriteString(next)
		}
	}
	p.WriteString("\n\n")
}

// Patch colours a unified diff, and escapes the control characters of the source in it.
func (t Terminal) Patch(patch []byte) []byte {
	var shown bytes.Buffer
	for line := range strings.Lines(string(patch)) {
		text := visible(strings.TrimRight(line, "\r\n"))
		if style, ok := map[byte]string{'+': green, '-': red, '@': cyan, 'd': bold}[line[0]]; ok {
			text = t.paint(style, text)
		}
		shown.WriteString(text + "\n")
	}
	return shown.Bytes()
}
