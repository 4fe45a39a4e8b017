package output

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// GitHub writes workflow commands, which GitHub Actions shows as annotations.
func GitHub(w io.Writer, r Report) error {
	var text strings.Builder
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	lines := textfile.Lines{}
	column := func(at source.Pos) int { return utf8.RuneCountInString(before(lines, at)) + 1 }
	for _, finding := range r.Findings {
		start, end := finding.At.Start, finding.At.End
		fmt.Fprintf(&text, "::%s file=%s,line=%d,col=%d", finding.Severity, property.Replace(report.Printable(Relative(r.Dir, start.File))), start.Line, column(start))
		if end.Line > start.Line {
			fmt.Fprintf(&text, ",endLine=%d", end.Line)
		} else if end.Column > start.Column {
			fmt.Fprintf(&text, ",endColumn=%d", column(end))
		}
		fmt.Fprintf(&text, ",title=%s::%s\n", finding.Rule, strings.ReplaceAll(inert(finding.Text()), "%", "%25"))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// inert breaks up "::", with which a workflow command starts.
func inert(text string) string {
	for strings.Contains(text, "::") {
		text = strings.ReplaceAll(text, "::", `:\:`)
	}
	return text
}

// before returns the text of a place's line up to it, from which columns in other units are counted.
func before(lines textfile.Lines, at source.Pos) string {
	line, size := lines.At(at.File, at.Line), max(at.Column-1, 0)
	if size > len(line) {
		return line + strings.Repeat(" ", size-len(line))
	}
	return strings.TrimPrefix(line[:size], "\uFEFF")
}
