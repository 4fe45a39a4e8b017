package linttest

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

var quoted = regexp.MustCompile("`[^`]*`")

type place struct {
	file string
	line int
}

// Lines returns the lines of a fixture.
func Lines(t *testing.T, file string) []string {
	t.Helper()
	text, err := os.ReadFile(filepath.Clean(file))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(string(text), "\n")
}

// CheckWants compares findings with the `// want` comments of the Go files under dir, as analysistest does for diagnostics.
func CheckWants(t *testing.T, dir string, findings []report.Finding) {
	t.Helper()
	wants := wantsUnder(t, dir)
	for _, finding := range findings {
		at := place{finding.At.Start.File, finding.At.Start.Line}
		i := slices.IndexFunc(wants[at], func(want *regexp.Regexp) bool { return want.MatchString(finding.Text()) })
		if i < 0 {
			t.Errorf("%s:%d: unexpected finding: %s", at.file, at.line, finding.Text())
			continue
		}
		wants[at] = slices.Delete(wants[at], i, i+1)
	}
	for at, unmet := range wants {
		for _, want := range unmet {
			t.Errorf("%s:%d: no finding matches `%s`", at.file, at.line, want)
		}
	}
}

func wantsUnder(t *testing.T, dir string) map[place][]*regexp.Regexp {
	t.Helper()
	wants := map[place][]*regexp.Regexp{}
	err := filepath.WalkDir(dir, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(file) != ".go" {
			return err
		}
		for i, line := range Lines(t, file) {
			_, comment, _ := strings.Cut(line, "// want ")
			for _, pattern := range quoted.FindAllString(comment, -1) {
				want, err := regexp.Compile(strings.Trim(pattern, "`"))
				if err != nil {
					return fmt.Errorf("%s:%d: %w", file, i+1, err)
				}
				at := place{file, i + 1}
				wants[at] = append(wants[at], want)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return wants
}
