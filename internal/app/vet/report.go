package vet

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// report writes the findings in the form that the go command asks for, as unitchecker would.
// unitchecker itself would first need every dependency to be type-checked, one process each.
func (u *unit) report(files []string, findings []report.Finding) (status int, err error) {
	switch {
	case u.fix && u.diff:
		var patch []byte
		for _, change := range fix.Plan(findings) {
			patch = append(patch, diff.Diff(change.File+" (old)", change.Before, change.File+" (new)", change.After)...)
		}
		return 0, u.print(patch)
	case u.fix:
		return 0, u.apply(fix.Plan(findings))
	case u.json:
		text, err := u.asJSON(files, findings)
		return 0, errors.Join(err, u.print(text))
	}
	for _, finding := range findings {
		at := finding.At.Start
		if _, err := fmt.Fprintf(u.stderr, "%s:%d:%d: %s\n", at.File, at.Line, at.Column, finding.Text()); err != nil {
			return 0, err
		}
	}
	return min(len(findings), 1), nil
}

func (u *unit) print(text []byte) error {
	if u.Stdout != "" {
		return os.WriteFile(u.Stdout, text, 0o600)
	}
	_, err := u.stdout.Write(text)
	return err
}

// apply leaves the new files to the go command if it offers an archive, so that none changes while the run reads it.
func (u *unit) apply(changes []fix.Change) error {
	if u.FixArchive == "" {
		var errs []error
		for _, change := range changes {
			errs = append(errs, textfile.Replace(change.File, change.After))
		}
		return errors.Join(errs...)
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, change := range changes {
		file, err := archive.Create(change.File)
		if err != nil {
			return err
		}
		if _, err := file.Write(change.After); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return os.WriteFile(u.FixArchive, packed.Bytes(), 0o600)
}

type jsonDiagnostic struct {
	Category string    `json:"category"`
	Posn     string    `json:"posn"`
	End      string    `json:"end"`
	Message  string    `json:"message"`
	Fixes    []jsonFix `json:"suggested_fixes,omitempty"`
}

type jsonFix struct {
	Message string     `json:"message"`
	Edits   []jsonEdit `json:"edits"`
}

type jsonEdit struct {
	Filename string `json:"filename"`
	Start    int    `json:"start"`
	End      int    `json:"end"`
	New      string `json:"new"`
}

// asJSON returns the diagnostics by package and analyzer.
func (u *unit) asJSON(files []string, findings []report.Finding) ([]byte, error) {
	if len(findings) == 0 {
		return []byte("{}\n"), nil
	}
	pass := &analysis.Pass{Fset: token.NewFileSet()}
	for _, name := range files {
		syntax, err := parser.ParseFile(pass.Fset, name, nil, parser.PackageClauseOnly)
		if err != nil {
			return nil, err
		}
		text, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		pass.Fset.File(syntax.Package).SetLinesForContent(text)
		pass.Files = append(pass.Files, syntax)
	}
	place := func(pos token.Pos) string {
		at := source.At(pass.Fset, pos)
		return fmt.Sprintf("%s:%d:%d", at.File, at.Line, at.Column)
	}
	byAnalyzer := map[string][]jsonDiagnostic{}
	for _, diagnostic := range rule.Diagnostics(pass, findings, nil) {
		written := jsonDiagnostic{Category: diagnostic.Category, Posn: place(diagnostic.Pos), End: place(max(diagnostic.Pos, diagnostic.End)), Message: diagnostic.Message}
		for _, suggested := range diagnostic.SuggestedFixes {
			fix := jsonFix{Message: suggested.Message}
			for _, edit := range suggested.TextEdits {
				file := pass.Fset.File(edit.Pos)
				fix.Edits = append(fix.Edits, jsonEdit{file.Name(), file.Offset(edit.Pos), file.Offset(edit.End), string(edit.NewText)})
			}
			written.Fixes = append(written.Fixes, fix)
		}
		analyzer, _, _ := strings.Cut(diagnostic.Category, "/")
		byAnalyzer[analyzer] = append(byAnalyzer[analyzer], written)
	}
	text, err := json.MarshalIndent(map[string]map[string][]jsonDiagnostic{u.ID: byAnalyzer}, "", "\t")
	return append(text, '\n'), err
}
