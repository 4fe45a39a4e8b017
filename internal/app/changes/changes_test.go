package changes

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"
)

// The lines of a file may look like those of a patch.
func FuzzParseFindsTheAddedLines(f *testing.F) {
	f.Add("a.go", "one\ntwo\nthree\n", "one\n2\nthree\nfour")
	f.Add("caf\xc3\xa9 \"x\".go", "-- a\n", "++ b.go\n@@ -1 +9 @@\ndiff --git\n")
	f.Add("a.go", "gone\nstays\n", "stays\n")
	f.Fuzz(func(t *testing.T, name, before, after string) {
		parse("/top", before) // it must not panic, whatever the text
		edits := udiff.Lines(before, after)
		patch, err := udiff.ToUnified("old", strconv.Quote(name), before, edits, 0)
		if err != nil {
			t.Fatal(err)
		}
		lines := parse("/top", "diff --git\n"+patch)

		var want []string
		for line := range strings.Lines(patch) {
			if added, ok := strings.CutPrefix(line, "+"); ok {
				want = append(want, strings.TrimSuffix(added, "\n"))
			}
		}
		if len(want) > 0 {
			want = want[1:] // the file's name
		}
		var got []string
		for i, line := range slices.Collect(strings.Lines(after)) {
			if lines.overlap(filepath.Join("/top", name), i+1, i+1) {
				got = append(got, strings.TrimSuffix(line, "\n"))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("got the lines %q of\n%s", got, patch)
		}
	})
}
