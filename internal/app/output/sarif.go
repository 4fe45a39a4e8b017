package output

import (
	"crypto/sha256"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// SARIF writes a SARIF 2.1.0 log.
func SARIF(w io.Writer, r Report) error {
	run := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "grpcstatuslint", Version: r.Version, InformationURI: "https://github.com/grpcstatuslint/grpcstatuslint"}
	for _, rule := range r.Rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, describe(rule))
	}
	invocation := sarifInvocation{ExecutionSuccessful: len(r.Problems) == 0}
	for _, problem := range r.Problems {
		invocation.Notifications = append(invocation.Notifications, sarifNotification{report.Error, literal(problem)})
	}
	run.Invocations = []sarifInvocation{invocation}

	lines, seen := textfile.Lines{}, map[report.Key]int{}
	for _, finding := range r.Findings {
		key := finding.Key()
		seen[key]++
		run.Results = append(run.Results, sarifResult{
			RuleID:       finding.Rule,
			RuleIndex:    slices.IndexFunc(r.Rules, func(rule report.Rule) bool { return rule.ID == finding.Rule }),
			Level:        finding.Severity,
			Message:      literal(finding.Message),
			Locations:    []sarifLocation{{Physical: r.physical(lines, finding.At)}},
			Fingerprints: map[string]string{"grpcstatuslint/v1": fmt.Sprintf("%.16x:%d", sha256.Sum256(fmt.Appendf(nil, "%q", key)), seen[key])},
			CodeFlows:    r.codeFlows(lines, finding),
		})
	}
	return Encode(w, sarifLog{Schema: "https://json.schemastore.org/sarif-2.1.0.json", Version: "2.1.0", Runs: []sarifRun{run}})
}

func describe(rule report.Rule) sarifRule {
	what := strings.Join(strings.Fields(rule.What), " ")
	short, _, _ := strings.Cut(what, ". ")
	described := sarifRule{ID: rule.ID, Short: sarifText{Text: short}, Full: sarifText{Text: what}}
	described.Default.Level = rule.Severity
	described.Help = sarifText{
		Text:     fmt.Sprintf("%s\n\n%s\n\nMore: grpcstatuslint explain %s", what, rule.Why, rule.ID),
		Markdown: fmt.Sprintf("%s\n\n%s\n\nBad:\n\n```go\n%s\n```\n\nGood:\n\n```go\n%s\n```\n\n%s", what, rule.Why, strings.TrimSpace(rule.Bad), strings.TrimSpace(rule.Good), rule.Limits),
	}
	return described
}

// codeFlows puts a step in a dependency where the error next reaches the project, and names its true place in the message.
// No viewer of the repository could open that place, and GitHub rejects a whole upload for one step without a location.
func (r Report) codeFlows(lines textfile.Lines, finding report.Finding) []sarifCodeFlow {
	thread := sarifThreadFlow{make([]sarifStep, len(finding.Trace))}
	at := finding.At.Start
	for i, step := range slices.Backward(finding.Trace) {
		note := literal(step.Note)
		if step.At.Valid() && inProject(r.Dir, step.At.File) {
			at = step.At
		} else if step.At.Valid() {
			note = literal(step.Note + " (" + step.At.Short() + ")")
		}
		thread.Locations[i] = sarifStep{sarifLocation{Physical: r.physical(lines, source.Span{Start: at}), Message: &note}}
	}
	if len(thread.Locations) == 0 {
		return nil
	}
	return []sarifCodeFlow{{[]sarifThreadFlow{thread}}}
}

func (r Report) physical(lines textfile.Lines, at source.Span) *sarifPhysical {
	column := func(at source.Pos) int { return len(utf16.Encode([]rune(before(lines, at)))) + 1 }
	place := &sarifPhysical{Region: sarifRegion{StartLine: at.Start.Line, StartColumn: column(at.Start)}}
	place.Artifact.URI = (&url.URL{Path: Relative(r.Dir, at.Start.File)}).String()
	if at.Start.Compare(at.End) < 0 {
		place.Region.EndLine, place.Region.EndColumn = at.End.Line, column(at.End)
	}
	return place
}

// literal escapes what SARIF would read as a link or a placeholder.
func literal(text string) sarifText {
	text = inert(report.Printable(text))
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return sarifText{Text: strings.NewReplacer("{", "{{", "}", "}}").Replace(text)}
}
