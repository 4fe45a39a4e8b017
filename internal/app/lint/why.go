package lint

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/why"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// Why answers a question, with the findings that a run under the named baseline would make. It needs the link step.
func (a *Analysis) Why(question why.Question, baseline string) (answer why.Answer, err error) {
	defer rule.Recover("why", &err)
	left := a.Subtract(a.Findings(), baseline)
	for _, err := range left.Errors {
		a.problem(err)
	}
	found := false
	for _, loaded := range a.modules {
		at := slices.IndexFunc(loaded.roots, func(pkg root) bool { return isAskedAbout(loaded, pkg, question) })
		if at < 0 {
			continue
		}
		found = true
		subjects := why.Ask(loaded.linked.analysis(), question, loaded.roots[at].settings)
		answer.Subjects = append(answer.Subjects, subjects...)
		for _, finding := range a.candidates(loaded, loaded.roots[at], left.Findings) {
			if !attach(finding, subjects) && question.Covers(finding.At) {
				answer.Findings = append(answer.Findings, finding)
			}
		}
	}
	if !found {
		return answer, a.notFound(question)
	}
	return answer, nil
}

func isAskedAbout(loaded *module, pkg root, question why.Question) bool {
	if question.Method == "" {
		return fileOf(pkg, question.At.File) != nil
	}
	for _, entry := range loaded.linked.analysis().Entries {
		if entry.Func.Package == pkg.path && entry.Method.GoName != "" && question.Names(entry.FullName(), entry.Func.Key) {
			return true
		}
	}
	return false
}

func fileOf(pkg root, name string) *report.File {
	if at := slices.IndexFunc(pkg.Files, func(file report.File) bool { return file.Name == name }); at >= 0 {
		return &pkg.Files[at]
	}
	return nil
}

func (a *Analysis) notFound(question why.Question) error {
	if question.Method == "" {
		return fmt.Errorf("%s is in no package that was analysed; -tags or the platform may leave it out", question.At.File)
	}
	var names []string
	for _, loaded := range a.modules {
		for _, entry := range loaded.linked.analysis().Entries {
			if entry.Method.GoName != "" && slices.ContainsFunc(loaded.roots, func(pkg root) bool { return pkg.path == entry.Func.Package }) {
				names = append(names, entry.Method.GoName)
			}
		}
	}
	if len(names) == 0 {
		return errors.New("these packages have no RPC handler, so none for " + question.Method)
	}
	slices.Sort(names)
	last := rpc.LastName(filepath.Base(question.Method))
	hint := suggest.Hint(last, names)
	if slices.Contains(names, last) {
		hint = fmt.Sprintf("; did you mean %q?", last)
	}
	return fmt.Errorf("no handler in these packages serves %q%s", question.Method, hint)
}

// attach gives a finding to the errors that it is about, and reports whether there are any.
func attach(finding why.Finding, subjects []why.Subject) (attached bool) {
	for _, subject := range subjects {
		for _, e := range subject.Errors {
			if !e.IsSubjectOf(finding.Finding) {
				continue
			}
			attached = true
			// What lost a place to a finding about the same error adds nothing.
			if !slices.ContainsFunc(e.Findings, func(have why.Finding) bool {
				return have.At.Start == finding.At.Start && (have.Rule == finding.Rule || !have.Off && finding.Silenced != "" && !finding.Off)
			}) {
				e.Findings = append(e.Findings, finding)
			}
		}
	}
	return attached
}

// candidates returns all that any rule has to say of a module, each with what silences it. Those that won their place come first.
func (a *Analysis) candidates(loaded *module, asked root, shown []report.Finding) (findings []why.Finding) {
	var judged []report.Finding
	for _, pkg := range loaded.roots {
		found, _ := a.judge(loaded, pkg) // Findings has told of any problem
		judged = append(judged, found...)
	}
	judged = report.Sort(judged)
	owners := map[source.Pos]report.Finding{}
	for _, finding := range judged {
		owners[finding.At.Start] = finding
		findings = append(findings, why.Finding{Finding: finding, Silenced: a.silencer(loaded, finding, shown)})
	}
	for _, finding := range loaded.linked.analysis().Candidates(a.options.Definitions, asked.settings) {
		owner, taken := owners[finding.At.Start]
		with, err := a.settingsOf(filepath.Dir(finding.At.Start.File))
		silenced, off := "it is outside the packages that are checked", err == nil && rule.IsOff(a.options.Definitions, finding.Rule, with)
		switch {
		case slices.ContainsFunc(judged, func(have report.Finding) bool { return isSame(have, finding) && have.Message == finding.Message }):
			continue
		case off:
			silenced = "the rule is off; -enable=" + finding.Rule + " turns it on"
		case taken:
			silenced = "one place gets one finding, and " + owner.Rule + " has one there"
		}
		findings = append(findings, why.Finding{Finding: finding, Silenced: silenced, Off: off})
	}
	return findings
}

func isSame(a, b report.Finding) bool { return a.At.Start == b.At.Start && a.Rule == b.Rule }

// silencer says what keeps a finding from being among those that are shown, or returns "".
func (a *Analysis) silencer(loaded *module, finding report.Finding, shown []report.Finding) string {
	if slices.ContainsFunc(shown, func(have report.Finding) bool { return isSame(have, finding) }) {
		return ""
	}
	at := finding.At.Start
	for _, pkg := range loaded.roots {
		file := fileOf(pkg, at.File)
		if file == nil || !a.asksAbout(pkg, at.File) {
			continue
		}
		comment := slices.IndexFunc(file.Directives, func(d report.Directive) bool { return d.Silences(finding) })
		switch {
		case file.Skipped || file.Enclosing(at.Line).Double:
			return "it is in generated code, a mock or a fake"
		case pkg.settings.Excludes(at.File):
			return "the settings exclude its file"
		case comment < 0:
			return "the baseline lists it"
		case file.Directives[comment].Nolint:
			return "the //nolint comment at " + file.Directives[comment].At.Start.Short() + " silences it"
		}
		return "the ignore comment at " + file.Directives[comment].At.Start.Short() + " silences it"
	}
	return "it is outside the packages that are checked"
}
