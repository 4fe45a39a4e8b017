// Package whole gives the command's findings to the drivers that check one package at a time: go vet and golangci-lint.
//
// An error's code depends on packages that its handler does not import, such as the main package that installs an
// interceptor, and facts only flow from imports. So the driver asks once for the findings of the whole module, and
// then looks up those of each package in the answer.
package whole

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/lint"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Driver is the set-up of one run.
type Driver struct {
	Definitions []rule.Definition
	Overlay     settings.Settings
	Tags        []string
	// Once returns the run's answer to a question, and calls analyse only if the run has none yet.
	Once func(question Question, analyse func() *Answer) *Answer
}

// Question asks for the findings that the command, in Dir, gives for Pattern.
type Question struct{ Dir, Pattern string }

// Answer is plain data. Its file names have no symbolic links in their folders.
type Answer struct {
	// Files are those that were checked.
	Files map[string]bool
	// Findings are what the command prints; Nolinted, what it would print but for //nolint.
	Findings, Nolinted []report.Finding
	// Errors are faults in the settings or a baseline.
	Errors []string
	// Problems say what could not be analysed.
	Problems []string
}

// Module returns the answer for the module or workspace around dir.
func (d Driver) Module(dir string) *Answer { return d.ask(Question{target.Top(dir), "./..."}) }

func (d Driver) ask(question Question) *Answer {
	return d.Once(question, func() *Answer { return d.analyse(question) })
}

func (d Driver) analyse(question Question) *Answer {
	ctx := context.Background()
	analysis := lint.Analyse(ctx, lint.Options{
		Definitions: d.Definitions, Overlay: d.Overlay, Dir: question.Dir, Args: []string{question.Pattern}, Tags: d.Tags,
		Tests: true, Link: true, SkipNested: true,
	})
	loading := len(analysis.Problems)
	left := analysis.Subtract(analysis.Findings(), "")
	if len(analysis.Problems) > loading {
		return &Answer{Problems: analysis.Problems[loading:]} // some findings are missing, and nothing says whose
	}
	answer := &Answer{Files: analysis.Files(), Findings: left.Findings, Nolinted: analysis.Nolinted(), Problems: analysis.Problems}
	for _, err := range append(left.Errors, analysis.CheckTranslators(ctx)...) {
		answer.Errors = append(answer.Errors, err.Error())
	}
	return answer
}

// Err returns the first of the Errors.
func (a *Answer) Err() error {
	if len(a.Errors) == 0 {
		return nil
	}
	return errors.New(a.Errors[0])
}

// UncheckedError says why an answer does not cover a package.
type UncheckedError struct{ Why string }

func (e *UncheckedError) Error() string {
	return "the analysis of the whole module cannot be used: " + e.Why
}

// Package returns the part of the module's answer that is about these files of one folder, under the names given.
// The error is an *UncheckedError, or else a fault in the settings.
func (d Driver) Package(files []string) (*Answer, error) {
	dir := target.Real(filepath.Dir(files[0]))
	if _, err := settings.NewSource(d.Overlay, rule.Names(d.Definitions)...).For(dir); err != nil {
		return nil, err
	}
	given := map[string]string{} // by real name
	for _, name := range files {
		given[filepath.Join(dir, filepath.Base(name))] = name
	}
	answer := d.Module(dir)
	unchecked := func(name string) bool { return !answer.Files[filepath.Join(dir, filepath.Base(name))] }
	if top := target.Top(dir); slices.ContainsFunc(files, unchecked) && !target.Reaches(top, dir) {
		answer = d.ask(Question{top, dir})
	}
	switch i := slices.IndexFunc(files, unchecked); {
	case i >= 0 && len(answer.Problems) > 0:
		return nil, &UncheckedError{answer.Problems[0]}
	case i >= 0:
		return nil, &UncheckedError{fmt.Sprintf("%s is no part of it with the build tags %q", filepath.Base(files[i]), d.Tags)}
	}
	return &Answer{Findings: in(given, answer.Findings), Nolinted: in(given, answer.Nolinted), Problems: answer.Problems}, answer.Err()
}

// in returns the findings in the files, which it renames.
func in(given map[string]string, findings []report.Finding) []report.Finding {
	var kept []report.Finding
	for _, finding := range findings {
		name, ok := given[finding.At.Start.File]
		if !ok {
			continue
		}
		if finding.Fix != nil {
			fix := report.Fix{Title: finding.Fix.Title, Edits: slices.Clone(finding.Fix.Edits)}
			for i, edit := range fix.Edits {
				if name, ok := given[edit.At.Start.File]; ok {
					fix.Edits[i].At.Start.File, fix.Edits[i].At.End.File = name, name
				}
			}
			finding.Fix = &fix
		}
		finding.At.Start.File, finding.At.End.File = name, name
		kept = append(kept, finding)
	}
	return kept
}
