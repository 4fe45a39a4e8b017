package output

import (
	"io"
	"path/filepath"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

type jsonReport struct {
	Version  int           `json:"version"`
	Findings []jsonFinding `json:"findings"`
	Problems []string      `json:"problems,omitempty"`
	Coverage *jsonCoverage `json:"coverage,omitempty"`
}

type jsonFinding struct {
	Analyzer  string          `json:"analyzer"`
	Rule      string          `json:"rule"`
	Severity  report.Severity `json:"severity"`
	File      string          `json:"file"`
	Line      int             `json:"line"`
	Column    int             `json:"column"`
	EndLine   int             `json:"endLine,omitempty"`
	EndColumn int             `json:"endColumn,omitempty"`
	Message   string          `json:"message"`
	Package   string          `json:"package,omitempty"`
	Function  string          `json:"function,omitempty"`
	Origin    string          `json:"origin,omitempty"`
	Root      string          `json:"root,omitempty"`
	Trace     []Step          `json:"trace,omitempty"`
	Fix       string          `json:"fix,omitempty"`
}

// Step is a stop on an error's path, as JSON.
type Step struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Note   string `json:"note"`
}

// Steps converts a path, with file names relative to dir.
func Steps(dir string, trace []report.Step) []Step {
	var steps []Step
	for _, step := range trace {
		steps = append(steps, Step{portable(dir, step.At), step.At.Line, step.At.Column, step.Note})
	}
	return steps
}

// portable names a dependency's file without its folder, which differs from one machine to the next.
func portable(dir string, at source.Pos) string {
	if at.Valid() && !inProject(dir, at.File) {
		return filepath.Base(at.File)
	}
	return Relative(dir, at.File)
}

// JSON writes version 1 of the format that scripts depend on.
func JSON(w io.Writer, r Report) error {
	document := jsonReport{Version: 1, Findings: []jsonFinding{}, Problems: r.Problems, Coverage: coverageJSON(r.Dir, r.Coverage)}
	for _, f := range r.Findings {
		finding := jsonFinding{
			Analyzer: f.Analyzer(), Rule: f.Rule, Severity: f.Severity,
			File: Relative(r.Dir, f.At.Start.File), Line: f.At.Start.Line, Column: f.At.Start.Column,
			EndLine: f.At.End.Line, EndColumn: f.At.End.Column,
			Message: f.Message, Package: f.Package, Function: f.Function, Origin: f.Origin, Root: f.Root,
			Trace: Steps(r.Dir, f.Trace),
		}
		if f.Fix != nil {
			finding.Fix = f.Fix.Title
		}
		document.Findings = append(document.Findings, finding)
	}
	return Encode(w, document)
}
