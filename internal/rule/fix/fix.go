// Package fix turns the fixes of findings into changes to files, imports included.
package fix

import (
	"bytes"
	"cmp"
	"go/format"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Change is all that the fixes do to one file.
type Change struct {
	File          string
	Before, After []byte
	// Fixes are those that the change carries out.
	Fixes []*report.Fix
}

// Plan returns the changes that the findings' fixes make, by file name, and writes nothing.
// It leaves out a fix that overlaps an earlier one, or whose file it may not or cannot edit safely.
func Plan(findings []report.Finding) []Change { return PlanUnsaved(findings, nil) }

// PlanUnsaved is Plan for findings in an editor's buffers.
func PlanUnsaved(findings []report.Finding, unsaved textfile.Unsaved) []Change {
	var changes []Change
	for _, file := range plan(findings, unsaved) {
		change := Change{File: file.name, Before: file.text, After: file.result()}
		for _, resolved := range file.fixes {
			change.Fixes = append(change.Fixes, resolved.fix)
		}
		if !bytes.Equal(change.Before, change.After) {
			changes = append(changes, change)
		}
	}
	return changes
}

// edit replaces the bytes from start up to end.
type edit struct {
	start, end int
	text       string
}

// resolvedFix is a fix in terms of bytes.
type resolvedFix struct {
	fix   *report.Fix
	edits []edit
	// movesImports marks a fix that compiles only together with the file's edit of its imports.
	movesImports bool
}

// file is a file and the fixes that are accepted for it.
type file struct {
	name    string
	text    []byte
	syntax  *goFile // nil for JSON
	fixes   []resolvedFix
	edits   []edit // of all fixes, each once
	imports []edit // one at most
}

func plan(findings []report.Finding, unsaved textfile.Unsaved) []*file {
	byFile := map[string][]*report.Fix{}
	for _, finding := range findings {
		if fix := finding.Fix; fix != nil && len(fix.Edits) > 0 {
			name := fix.Edits[0].At.Start.File
			byFile[name] = append(byFile[name], fix)
		}
	}
	var files []*file
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		file, ok := open(name, unsaved)
		if !ok {
			continue
		}
		for _, fix := range byFile[name] {
			file.accept(fix)
		}
		if file.syntax == nil || file.arrangeImports() {
			files = append(files, file)
		}
	}
	return files
}

func open(name string, unsaved textfile.Unsaved) (*file, bool) {
	text, err := unsaved.ReadFile(name)
	if err != nil || Vendored(name) {
		return nil, false
	}
	opened := &file{name: name, text: text}
	if filepath.Ext(name) != ".go" {
		return opened, textfile.IsJSON(name)
	}
	opened.syntax, err = parseGo(name, text)
	return opened, err == nil && opened.syntax.editable()
}

// Vendored reports whether the file lies in the vendor folder of a module or a workspace.
func Vendored(name string) bool {
	for dir := filepath.Dir(name); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if filepath.Base(dir) != "vendor" {
			continue
		}
		for _, marker := range []string{"modules.txt", "../go.mod", "../go.work"} {
			if _, err := os.Stat(filepath.Join(dir, marker)); err == nil {
				return true
			}
		}
	}
	return false
}

// accept adds the fix if all its edits lie in the file and none collides with another fix's.
func (f *file) accept(fix *report.Fix) {
	resolved := resolvedFix{fix: fix}
	for _, wanted := range fix.Edits {
		start, end := f.offset(wanted.At.Start), f.offset(wanted.At.End)
		if start < 0 || end < start || missesItsVerb(wanted.Text, f.text[start:end]) {
			return
		}
		next := edit{start, end, wanted.Text}
		if f.syntax != nil {
			next.text = f.syntax.qualify(next.text, start)
		}
		next.text = f.withLineEndings(next.text)
		if slices.ContainsFunc(f.edits, next.collides) || slices.ContainsFunc(resolved.edits, next.collides) {
			return
		}
		resolved.edits = append(resolved.edits, next)
	}
	f.fixes = append(f.fixes, resolved)
	f.edits = union(f.edits, resolved.edits)
}

// missesItsVerb reports whether an edit would put %w in the place of other text. A place that was counted in a raw string's
// value is off by its carriage returns, and the compiler would not notice the damage.
func missesItsVerb(text string, replaced []byte) bool {
	return text == "%w" && string(replaced) != "%v" && string(replaced) != "%s"
}

func (e edit) collides(other edit) bool {
	return e != other && (e.start < other.end && other.start < e.end || e.start == other.start && e.end == other.end)
}

// offset returns -1 for a place that is not in the file.
func (f *file) offset(at source.Pos) int {
	start, line := 0, 1
	for text := range bytes.Lines(f.text) {
		if line == at.Line && at.File == f.name && 1 <= at.Column && at.Column <= len(text)+1 {
			return start + at.Column - 1
		}
		start, line = start+len(text), line+1
	}
	return -1
}

func (f *file) withLineEndings(text string) string {
	if first := bytes.IndexByte(f.text, '\n'); first < 1 || f.text[first-1] != '\r' {
		return text
	}
	return string(bytes.ReplaceAll(withoutCR([]byte(text)), []byte("\n"), []byte("\r\n")))
}

func withoutCR(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }

// result runs gofmt only on a file that was formatted before, where it can change nothing but our edits.
func (f *file) result() []byte {
	after := apply(f.text, union(f.edits, f.imports))
	if f.syntax == nil {
		return after
	}
	if before, err := format.Source(f.text); err != nil || f.withLineEndings(string(before)) != string(f.text) {
		return after
	}
	formatted, err := format.Source(after)
	if err != nil {
		return after
	}
	return []byte(f.withLineEndings(string(formatted)))
}

// union returns the edits in order, each once.
func union(lists ...[]edit) []edit {
	edits := slices.Concat(lists...)
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	return slices.Compact(edits)
}

// apply takes edits that are in order and do not collide.
func apply(text []byte, edits []edit) []byte {
	var result []byte
	done := 0
	for _, next := range edits {
		result = append(append(result, text[done:next.start]...), next.text...)
		done = next.end
	}
	return append(result, text[done:]...)
}
