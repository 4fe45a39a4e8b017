package contract

import (
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Write prints the contracts as "text", "markdown" or "json".
func (s Snapshot) Write(w io.Writer, format string) error {
	var parts []string
	switch format {
	case "json":
		return output.Encode(w, s)
	case "markdown":
		parts = append(parts, "# Error codes\n\nAny call can also fail in the transport, with a code such as `UNAVAILABLE` or `DEADLINE_EXCEEDED`.\n")
		for _, service := range services(s.RPCs) {
			parts = append(parts, service.markdown()...)
		}
	default:
		for _, service := range services(s.RPCs) {
			parts = append(parts, service.text(s.dir)...)
		}
	}
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// text returns paragraphs. They are for the server's author, so they also lead to the source.
func (s service) text(dir string) []string {
	var parts []string
	if rows := s.sharedRows(); len(rows) > 0 {
		parts = append(parts, report.Printable("/"+s.name+"/*")+"  every method, from the interceptors\n"+columns(rows))
	}
	for _, rpc := range s.rpcs {
		rows := s.rows(rpc)
		for _, r := range rows {
			for i, conditions := range r.made {
				r.when[i] += firstPlace(madeAt(dir, conditions))
			}
		}
		text := report.Printable(rpc.Method+"  "+rpc.servedBy(dir)) + "\n" + columns(rows)
		switch {
		case !rpc.Complete():
			text += "  incomplete: " + report.Printable(rpc.Reason()) + "\n"
		case len(rpc.Answers) == 0:
			text += "  never fails\n"
		case len(rows) == 0:
			text += "  no other errors\n"
		}
		parts = append(parts, text)
	}
	return parts
}

func (r RPC) servedBy(dir string) string {
	var handlers []string
	for _, handler := range r.handlers {
		handlers = append(handlers, fmt.Sprintf("%s (%s:%d)", path.Base(handler.Handler), output.Relative(dir, handler.At.File), handler.At.Line))
	}
	return strings.Join(handlers, ", ")
}

func firstPlace(places []output.Step) string {
	switch len(places) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf(" (%s:%d)", places[0].File, places[0].Line)
	}
	return fmt.Sprintf(" (%s:%d and %d more)", places[0].File, places[0].Line, len(places)-1)
}

func columns(rows []row) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, r := range rows {
		_, _ = fmt.Fprintf(table, "  %s\t%d\t%s\t%s\n", r.code.Wire(), r.code.HTTP(), advice(r.code.Retry()), joined(r.when, report.Printable, "\n\t\t\t"))
	}
	_ = table.Flush() // a strings.Builder cannot fail
	return text.String()
}

// markdown returns paragraphs. They are for the API's users, so they do not say which part of the source was not followed.
func (s service) markdown() []string {
	parts := []string{"## " + Escape(s.name) + "\n"}
	noneFollowed := len(s.rpcs) > 1 && !slices.ContainsFunc(s.rpcs, RPC.Followed)
	if noneFollowed {
		parts = append(parts, "The lists of this service may be incomplete.\n")
	}
	if rows := s.sharedRows(); len(rows) > 0 {
		parts = append(parts, "Every method can fail with:\n", table(rows))
	}
	for _, rpc := range s.rpcs {
		_, method := rpc.Names()
		parts = append(parts, "### "+Escape(method)+"\n")
		switch rows := s.rows(rpc); {
		case len(rows) > 0:
			parts = append(parts, table(rows))
		case rpc.Complete() && len(rpc.Answers) == 0:
			parts = append(parts, "It never fails.\n")
		case rpc.Complete():
			parts = append(parts, "It has no other errors.\n")
		default:
			parts = append(parts, "No errors of its own are known.\n")
		}
		if len(rpc.PassesOn) > 0 {
			parts = append(parts, "It passes on the errors of "+joined(rpc.downstream(), Escape, ", ")+".\n")
		}
		if !rpc.Followed() && !noneFollowed {
			parts = append(parts, "This list may be incomplete.\n")
		}
	}
	return parts
}

func table(rows []row) string {
	var text strings.Builder
	text.WriteString("| Code | HTTP | Retry | When |\n|---|---|---|---|\n")
	for _, r := range rows {
		fmt.Fprintf(&text, "| `%s` | %d | %s | %s |\n", r.code.Wire(), r.code.HTTP(), advice(r.code.Retry()), joined(r.when, Escape, "<br>"))
	}
	return text.String()
}

func joined(texts []string, clean func(string) string, separator string) string {
	cleaned := make([]string, len(texts))
	for i, text := range texts {
		cleaned[i] = clean(text)
	}
	return strings.Join(cleaned, separator)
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

// Escape makes text from the source plain text in markdown.
func Escape(text string) string {
	text = markup.ReplaceAllStringFunc(report.Printable(text), func(marks string) string {
		return `\` + strings.Join(strings.Split(marks, ""), `\`)
	})
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)
}
