package contract

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"
	"text/tabwriter"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// maxOrigins is how many places of one code text and markdown show. JSON has them all.
const maxOrigins = 3

// Write prints the contracts as "text", "markdown" or "json".
func (s Snapshot) Write(w io.Writer, format string) error {
	var text strings.Builder
	switch format {
	case "json":
		return output.Encode(w, s)
	case "markdown":
		text.WriteString("# Error codes\n\nAny call can also fail in the transport, with a code such as UNAVAILABLE or DEADLINE\\_EXCEEDED.\n")
		for _, method := range s.Methods {
			method.markdown(&text)
		}
	default:
		for i, method := range s.Methods {
			if i > 0 {
				text.WriteString("\n")
			}
			method.text(&text)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (m Method) text(text *strings.Builder) {
	text.WriteString(report.Printable(fmt.Sprintf("%s  %s (%s:%d)", m.Method, path.Base(m.Handler), m.File, m.Line)) + "\n")
	columns := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, code := range m.Codes {
		from := places(code.From)
		for i := range from {
			from[i] = report.Printable(from[i])
		}
		_, _ = fmt.Fprintf(columns, "  %s\t%d\t%s\t%s\n", code.Code, code.HTTP, advice(code.Retry), strings.Join(from, "\n\t\t\t"))
	}
	_ = columns.Flush() // a strings.Builder cannot fail
	switch {
	case !m.Complete:
		text.WriteString("  incomplete: " + report.Printable(m.Reason) + "\n")
	case len(m.Codes) == 0:
		text.WriteString("  never fails\n")
	}
}

func (m Method) markdown(text *strings.Builder) {
	fmt.Fprintf(text, "\n## %s\n\nHandled by %s.\n", escape(m.Method), escape(path.Base(m.Handler)))
	if len(m.Codes) > 0 {
		text.WriteString("\n| Code | HTTP | Retry | From |\n|---|---|---|---|\n")
	}
	for _, code := range m.Codes {
		fmt.Fprintf(text, "| `%s` | %d | %s | %s |\n", code.Code, code.HTTP, advice(code.Retry), escape(strings.Join(places(code.From), "; ")))
	}
	switch {
	case !m.Complete:
		text.WriteString("\nThis list is incomplete: " + escape(m.Reason) + ".\n")
	case len(m.Codes) == 0:
		text.WriteString("\nIt never fails.\n")
	}
}

// WriteChanges prints the differences from the saved snapshot. As JSON they follow the contracts.
func (s Snapshot) WriteChanges(w io.Writer, format string) error {
	if format == "json" {
		return output.Encode(w, s)
	}
	var text strings.Builder
	for _, change := range s.Changes {
		line := strings.TrimSpace(change.Method + ": " + change.Kind + " " + change.Code)
		if len(change.From) > 0 {
			line += ", from " + strings.Join(places(change.From), "; ")
		}
		if format == "markdown" {
			text.WriteString("- " + escape(line) + "\n")
		} else {
			text.WriteString(report.Printable(line) + "\n")
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func places(steps []output.Step) []string {
	var texts []string
	for i, step := range steps {
		switch {
		case i == maxOrigins && len(steps) > maxOrigins+1:
			return append(texts, fmt.Sprintf("and %d more", len(steps)-i))
		case step.Line == 0:
			texts = append(texts, step.Note)
		default:
			texts = append(texts, strings.TrimSpace(fmt.Sprintf("%s:%d %s", step.File, step.Line, step.Note)))
		}
	}
	return texts
}

func advice(retry catalog.Retry) string {
	switch retry {
	case catalog.RetryAlways:
		return "safe to retry"
	case catalog.RetryAfterDelay:
		return "retry after a delay"
	case catalog.RetryTransaction:
		return "retry the transaction"
	default:
		return "do not retry"
	}
}

// markup matches what markdown would act on. An underscore inside a word is plain.
var markup = regexp.MustCompile("[\\\\`*\\[\\]|~$#]|\\b_+|_+\\b")

func escape(text string) string {
	text = markup.ReplaceAllStringFunc(report.Printable(text), func(marks string) string {
		return `\` + strings.Join(strings.Split(marks, ""), `\`)
	})
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)
}
