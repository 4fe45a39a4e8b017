// Package output writes findings in each format.
package output

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Report is the result of a run.
type Report struct {
	Findings []report.Finding
	// Problems say what could not be analysed.
	Problems []string
	// Coverage is nil if the run could not tell.
	Coverage *api.Coverage
	// Dir is the working directory, which file names are relative to.
	Dir string
	// Rules are all that exist, and Version is this build's.
	Rules   []report.Rule
	Version string
}

// Relative names a file from dir, with forward slashes.
func Relative(dir, file string) string {
	if relative, err := filepath.Rel(dir, file); err == nil {
		file = relative
	}
	return filepath.ToSlash(file)
}

// inProject reports whether the file is the project's, as opposed to one of the module cache or the standard library.
func inProject(dir, file string) bool {
	if filepath.IsLocal(Relative(dir, file)) {
		return true
	}
	module := textfile.Above(filepath.Dir(file), "go.mod")
	return module != "" && !strings.Contains(module, "@") && filepath.Base(filepath.Dir(module)) != "src"
}

func (r Report) place(at source.Pos) string {
	return fmt.Sprintf("%s:%d:%d", report.Printable(Relative(r.Dir, at.File)), at.Line, at.Column)
}

// Text writes one plain line for each finding.
func Text(w io.Writer, r Report) error {
	var text strings.Builder
	for _, finding := range r.Findings {
		text.WriteString(r.place(finding.At.Start) + ": " + finding.Text() + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Encode writes a value as indented JSON.
func Encode[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// Count returns "1 finding" or "2 findings".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "y"):
		return fmt.Sprintf("%d %sies", n, strings.TrimSuffix(noun, "y"))
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
