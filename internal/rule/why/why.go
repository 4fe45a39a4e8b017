// Package why explains what the analysis knows of the errors at one line, or of one RPC.
//
// The solver's values do not say where they come from, so an explanation is put together after the answer: from each
// failure that leaves a handler, back through the failures that it answers, to a source. A line asks about the errors
// whose way leads over it. If none does, it asks what the line's own variables can hold.
//
// Nothing is decided here. The verdicts are the gate's, and the findings are the policies'.
package why

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// Question asks about a method, or else about the line At.
type Question struct {
	Method string
	At     source.Pos
}

// Names reports whether the question names an RPC or its handler, by any ending of the name: Pay, Shop/Pay or Server.Pay.
func (q Question) Names(method, handler string) bool {
	dotted := func(name string) string { return "." + strings.Trim(strings.ReplaceAll(name, "/", "."), ".") }
	return q.Method != "" && (strings.HasSuffix(dotted(method), dotted(q.Method)) || strings.HasSuffix(dotted(handler), dotted(q.Method)))
}

// Covers reports whether a span is on the line that is asked about.
func (q Question) Covers(span source.Span) bool {
	return span.Start.Valid() && span.Start.File == q.At.File && span.Start.Line <= q.At.Line && q.At.Line <= max(span.Start.Line, span.End.Line)
}

// Answer is all that is known about a question.
type Answer struct {
	Subjects []Subject
	// Findings are those on the line that are about none of the errors.
	Findings []Finding
}

// Subject is a handler, an interceptor, or a function that neither calls, with its errors.
type Subject struct {
	// Method is "" for what is not a handler.
	Method, Func string
	At           source.Pos
	// Unserved marks a handler that no server in view has, and Gaps are those of the servers that do.
	Unserved bool
	Gaps     []api.Gap
	Errors   []*Error
}

// Error is one error and what becomes of it.
type Error struct {
	// What describes it as it leaves the function.
	What string
	// Path leads from its source to its exit. Others are the other sources of the same failure.
	Path, Others []report.Step
	// Interceptors says what each makes of it, the innermost first.
	Interceptors []report.Step
	// Wire says what clients get, and Codes lists those that are known.
	Wire  string
	Codes []catalog.Code
	// Cause and Evidence are "" if there is no evidence.
	Cause, Evidence string
	Gaps            []api.Gap
	// Silence says why it is not reported, unless it is Judged.
	Silence  string
	Findings []Finding

	// decided are the places where it is given its form, and passed all those on its way.
	decided, passed []source.Span
	// had are the codes that it has at any stage.
	had []catalog.Code
}

// Finding is what a rule has to say. Silenced says why the user does not see it, or is "".
type Finding struct {
	report.Finding
	Silenced string
	// Off marks one whose rule is off.
	Off bool
}

// Judged reports whether a rule that is on has a finding about the error.
func (e *Error) Judged() bool {
	return slices.ContainsFunc(e.Findings, func(finding Finding) bool { return !finding.Off })
}

// Reported reports whether the user sees a finding about the error.
func (e *Error) Reported() bool {
	return slices.ContainsFunc(e.Findings, func(finding Finding) bool { return finding.Silenced == "" })
}

// IsSubjectOf reports whether a finding is about the error: it stands where the error is decided on, or further
// along its way with a trace that leads back there. One place may give several codes, of which a finding's origin names one.
func (e *Error) IsSubjectOf(finding report.Finding) bool {
	first, _, _ := strings.Cut(finding.Origin, " ")
	code, ok := catalog.Parse(first)
	namesCode := ok && finding.Flow && code.String() == first
	if namesCode && len(e.Codes) > 0 && !slices.Contains(slices.Concat(e.had, e.Codes), code) {
		return false
	}
	decidedAt := func(step report.Step) bool { return slices.ContainsFunc(e.decided, Question{At: step.At}.Covers) }
	return decidedAt(report.Step{At: finding.At.Start}) ||
		slices.ContainsFunc(e.passed, Question{At: finding.At.Start}.Covers) && slices.ContainsFunc(finding.Trace, decidedAt)
}

// asker answers one question.
type asker struct {
	*rule.Analysis
	Question
	with *settings.Effective
	// uses are the errors that the line reads or receives.
	uses []use
}

// Ask returns the errors that a question is about, without their findings.
func Ask(analysis *rule.Analysis, question Question, with *settings.Effective) []Subject {
	a := asker{Analysis: analysis, Question: question, with: with}
	analysis.Program(with) // the causes weigh what the project does with each error elsewhere
	var subjects []Subject
	for _, entry := range a.Entries {
		if entry.Method.GoName != "" && a.Names(entry.FullName(), entry.Func.Key) || a.Covers(source.Span{Start: entry.Func.At}) {
			subjects = append(subjects, a.subject(entry, entry.Func, slices.Concat(entry.Failures, entry.Refusals), func(*Error, chain) bool { return true }))
		}
	}
	if len(subjects) > 0 || question.Method != "" {
		return subjects
	}
	a.uses = a.usesOnLine()
	if subjects = a.among(func(e *Error, _ chain) bool { return slices.ContainsFunc(e.passed, a.Covers) }); len(subjects) > 0 {
		return subjects
	}
	return a.held()
}

// filter chooses among the ways by which errors leave.
type filter func(*Error, chain) bool

// among returns the entries that have errors which pass a filter.
func (a asker) among(wanted filter) (subjects []Subject) {
	for _, entry := range a.Entries {
		if subject := a.subject(entry, entry.Func, entry.Failures, wanted); len(subject.Errors) > 0 {
			subjects = append(subjects, subject)
		}
	}
	return subjects
}

// subject explains the failures of an entry, or with none, of a function. Errors that differ only in their source are one.
func (a asker) subject(entry *solve.Entry, fn *ir.Func, failures []*solve.Failure, wanted filter) Subject {
	subject := Subject{Func: fn.Key, At: fn.At}
	if entry != nil {
		subject.Method, subject.Unserved, subject.Gaps = entry.FullName(), len(entry.Servers) == 0, rule.ServerGaps(entry, a.with)
	}
	type key struct {
		exit              int
		decided, caller   ir.Site
		what, wire, cause string
	}
	seen := map[key]*Error{}
	for _, failure := range failures {
		for _, way := range a.chains(failure) {
			e := a.explain(entry, failure, way)
			if e == nil || !wanted(e, way) {
				continue
			}
			same := key{exit: failure.Exit.Span().Start.Line, what: e.What, wire: e.Wire, cause: e.Cause}
			if len(way) > 0 {
				same.decided, same.caller = way.last().At.Site, way.last().At.Call.Site
			}
			first := seen[same]
			switch {
			case first == nil:
				seen[same], subject.Errors = e, append(subject.Errors, e)
			case len(e.Path) > 0 && e.Path[0] != first.Path[0] && !slices.Contains(first.Others, e.Path[0]):
				first.Others, first.passed = append(first.Others, e.Path[0]), append(first.passed, e.passed...)
				first.had = append(first.had, e.had...)
			}
		}
	}
	// An interceptor's refusals come last, and the rest in the order of the returns.
	exit := func(e *Error) int {
		if last := len(e.Path) - 1; last >= 0 && e.Path[last].At.File == fn.At.File {
			return e.Path[last].At.Line
		}
		return 1 << 30
	}
	slices.SortStableFunc(subject.Errors, func(a, b *Error) int { return cmp.Compare(exit(a), exit(b)) })
	return subject
}
