package output

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/why"
)

// Why writes an answer for a person.
func (t Terminal) Why(w io.Writer, dir string, question why.Question, answer why.Answer) error {
	p := &page{Terminal: t, Report: Report{Dir: dir}}
	for _, subject := range answer.Subjects {
		p.subject(subject)
	}
	if len(answer.Findings) > 0 {
		p.paragraph(phrase{bold, "Findings at " + p.stop(question.At)})
		p.verdicts(answer.Findings)
	}
	if p.Len() == 0 {
		p.paragraph(phrase{text: "No error is made, passed on or returned at " + p.stop(question.At) + "."})
	}
	_, err := io.WriteString(w, strings.TrimRight(p.String(), "\n")+"\n")
	return err
}

func (p *page) subject(subject why.Subject) {
	name := report.Printable(rpc.Short(subject.Func))
	if subject.Method == "" {
		p.paragraph(phrase{bold, name}, phrase{cyan, "(" + p.stop(subject.At) + ")"})
	} else {
		p.paragraph(phrase{bold, report.Printable(subject.Method)}, phrase{text: "served by " + name}, phrase{cyan, "(" + p.stop(subject.At) + ")"})
	}
	if subject.Unserved {
		p.row("server", phrase{text: "none in view has it, so its errors are taken as they stand"})
	}
	p.gaps(subject.Gaps)
	if len(subject.Errors) == 0 {
		p.row("errors", phrase{text: "none"})
	}
	p.WriteString("\n")
	for i, e := range subject.Errors {
		p.paragraph(phrase{bold, fmt.Sprintf("%d. %s", i+1, report.Printable(e.What))})
		p.failure(e)
		p.WriteString("\n")
	}
}

func (p *page) failure(e *why.Error) {
	const mostOthers = 3
	others := e.Others[:min(len(e.Others), mostOthers)]
	widest := 0
	for _, step := range slices.Concat(e.Path, others, e.Interceptors) {
		widest = max(widest, cells(p.stop(step.At)))
	}
	p.steps("source", e.Path[:1], widest)
	p.steps("or", others, widest)
	if more := len(e.Others) - len(others); more > 0 {
		p.row("", phrase{faint, "and " + Count(more, "more source") + ", which -format=json lists"})
	}
	p.steps("path", e.Path[1:], widest)
	p.steps("chain", e.Interceptors, widest)
	if e.Wire != "" {
		p.row("wire", phrase{bold, report.Printable(e.Wire)})
	}
	p.gaps(e.Gaps)
	p.row("cause", phrase{text: report.Printable(cmp.Or(e.Cause, "no evidence of one"))})
	if e.Evidence != "" {
		p.row("evidence", phrase{text: report.Printable(e.Evidence)})
	}
	if !e.Judged() {
		p.row("verdict", phrase{green, "not reported:"}, phrase{text: report.Printable(e.Silence)})
	}
	p.verdicts(e.Findings)
}

func (p *page) verdicts(findings []why.Finding) {
	var off []string
	for _, finding := range findings {
		switch {
		case finding.Off:
			off = append(off, finding.Rule)
		case finding.Silenced == "":
			p.row("verdict", phrase{styleOf(finding.Severity), "reported"}, phrase{text: "at"}, phrase{cyan, p.stop(finding.At.Start) + ":"}, phrase{text: finding.Text()})
		default:
			p.row("verdict", phrase{yellow, "not reported:"}, phrase{text: report.Printable(finding.Silenced)})
			p.row("", phrase{faint, p.stop(finding.At.Start) + ": " + finding.Text()})
		}
	}
	if slices.Sort(off); len(off) > 0 {
		p.row("off", phrase{faint, "-enable=" + strings.Join(slices.Compact(off), ",") + " would report it"})
	}
}

func (p *page) gaps(gaps []api.Gap) {
	for _, gap := range gaps {
		p.row("gap", phrase{cyan, p.stop(gap.At) + ":"}, phrase{text: report.Printable(gap.Reason) + ";"}, phrase{faint, gap.Cure})
	}
}

// labelWidth is that of the column before a row's text.
const labelWidth = len("   evidence  ")

func (p *page) label(text string) {
	p.printf("   %s%*s", p.paint(faint, text), labelWidth-len("   ")-len(text), "")
}

func (p *page) row(label string, phrases ...phrase) {
	p.label(label)
	p.hanging(labelWidth, labelWidth, phrases...)
}

// steps puts the notes in a column of their own, if there is room for one.
func (p *page) steps(label string, steps []report.Step, widest int) {
	const leastRoom = 30
	for _, step := range steps {
		at, note := p.stop(step.At), phrase{text: report.Printable(step.Note)}
		room := leastRoom
		for word := range strings.FieldsSeq(note.text) {
			room = max(room, cells(word))
		}
		p.label(label)
		if column := labelWidth + widest + len("  "); column+room <= p.Width {
			p.printf("%s%*s", p.paint(cyan, at), column-labelWidth-cells(at), "")
			p.hanging(column, column, note)
		} else {
			p.hanging(labelWidth, labelWidth+len("  "), phrase{cyan, at}, note)
		}
		label = ""
	}
}
