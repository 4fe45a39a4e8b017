package baseline_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// alike returns a finding on each line, all with one key.
func alike(t *testing.T, lines ...string) []report.Finding {
	t.Helper()
	name := filepath.Join(t.TempDir(), "a.go")
	if err := os.WriteFile(name, []byte(strings.Join(lines, "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	var findings []report.Finding
	for i := range lines {
		at := source.Span{Start: source.Pos{File: name, Line: i + 1, Column: 1}}
		findings = append(findings, report.Finding{Rule: "a/b", Package: "p", Function: "F", Message: "from " + at.Start.Short(), At: at})
	}
	return findings
}

func TestSubtract(t *testing.T) {
	old := baseline.Of(alike(t, "fail(1, 2)", "fail(3)"))

	fresh, unused := old.Subtract(alike(t, "fail(0)", "\tfail( 1,2 ) // why", "fail(3)"), nil)
	if len(fresh) != 1 || fresh[0].At.Start.Line != 1 || len(unused) != 0 {
		t.Errorf("after a third was put first: fresh %v, unused %v; want line 1 alone", fresh, unused)
	}
	if fresh, unused = old.Subtract(alike(t, "reworded(1)", "reworded(3)"), nil); len(fresh)+len(unused) != 0 {
		t.Errorf("after rewording: fresh %v, unused %v; want neither", fresh, unused)
	}
	if fresh, unused = old.Subtract(alike(t, "fail(3)"), nil); len(fresh) != 0 || len(unused) != 1 || unused[0].Count != 1 {
		t.Errorf("after one was mended: fresh %v, unused %v; want a count of 1 unused", fresh, unused)
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		``:                               "unexpected end",
		`[]`:                             "not a JSON object",
		`{"entries": []}`:                `no "version"`,
		`{"version": 2}`:                 "newer",
		`{"version": 1, "findings": []}`: `no "entries"`,
		`{"version": 1, "entries": [{"rule": "a/b", "count": -1}]}`:  "entry 1",
		`{"version": 1, "entries": [{"rule": "a/b", "count": "1"}]}`: "cannot be a string",
		strings.Repeat("[", 20_000):                                  "depth",
	} {
		if _, err := baseline.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%.60q) = %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(`{"version": 1, "entries": []}`))
	f.Add([]byte(`{"version": 1, "entries": [{"package": "p", "function": "F", "rule": "a/b", "origin": "<\n\ud800", "count": 2, "hints": ["b", "a"]}]}`))
	f.Add([]byte(`{"version": 1, "entries": [{"rule": "a/b", "count": 1}, {"rule": "a/b", "count": 9223372036854775807}, null]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		parsed, err := baseline.Parse(data)
		if err != nil {
			return
		}
		again, err := baseline.Parse(parsed.Format())
		if err != nil || !bytes.Equal(again.Format(), parsed.Format()) {
			t.Errorf("%s reads back as %s, %v", parsed.Format(), again.Format(), err)
		}
	})
}
