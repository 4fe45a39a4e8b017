package output_test

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// sample has one finding, on the word fail, after text that is longer in bytes than in any other unit.
func sample(t *testing.T, message string) output.Report {
	t.Helper()
	const lead = "\tf(\"é😀\", "
	dir := t.TempDir()
	name := filepath.Join(dir, "a,b.go")
	if err := os.WriteFile(name, []byte("born\r\n"+lead+"fail) // \x1b[2J\r\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	start, end := source.Pos{File: name, Line: 2, Column: len(lead) + 1}, source.Pos{File: name, Line: 2, Column: len(lead) + 5}
	return output.Report{Dir: dir, Rules: []report.Rule{{ID: "a/b"}}, Findings: []report.Finding{{
		Rule: "a/b", Severity: report.Error, At: source.Span{Start: start, End: end}, Message: message,
		Trace: []report.Step{{At: source.Pos{File: name, Line: 1, Column: 1}, Note: "made"}, {At: start, Note: "returned"}},
	}}}
}

func written(t *testing.T, write func(io.Writer, output.Report) error, r output.Report) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text, r); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

const awkward = "100%\n::error::\x1b[0m [a](1) {0}"

func TestLineFormats(t *testing.T) {
	r := sample(t, awkward)
	if got, want := written(t, output.Text, r), `a,b.go:2:14: 100%\n::error::\x1b[0m [a](1) {0} (a/b)`+"\n"; got != want {
		t.Errorf("text:\ngot  %swant %s", got, want)
	}
	want := `::error file=a%2Cb.go,line=2,col=10,endColumn=14,title=a/b::100%25\n:\:error:\:\x1b[0m [a](1) {0} (a/b)` + "\n"
	if got := written(t, output.GitHub, r); got != want {
		t.Errorf("github:\ngot  %swant %s", got, want)
	}
}

func TestSARIF(t *testing.T) {
	r := sample(t, "[a](1) {0} [{}] }\n")
	dependency := source.Pos{File: filepath.Join(t.TempDir(), "lib@v1.0.0", "lib.go"), Line: 7, Column: 1}
	r.Findings[0].Trace = slices.Concat([]report.Step{{At: dependency, Note: "deep"}}, r.Findings[0].Trace, []report.Step{{Note: "nowhere"}})
	r.Findings = append(r.Findings, r.Findings[0])
	got := strings.Join(strings.Fields(written(t, output.SARIF, r)), " ")
	for _, want := range []string{
		`"startLine": 2, "startColumn": 11, "endLine": 2, "endColumn": 15`,
		`"text": "\\[a\\](1) {{0}} \\[{{}}\\] }}\\\\n"`,
		`"uri": "a,b.go" }, "region": { "startLine": 1, "startColumn": 1 } }, "message": { "text": "deep (lib.go:7)" }`,
		`"uri": "a,b.go" }, "region": { "startLine": 2, "startColumn": 11 } }, "message": { "text": "nowhere" }`,
		`"uri": "a,b.go" }, "region": { "startLine": 1, "startColumn": 1 } }, "message": { "text": "made" }`,
		`:1" }, "codeFlows"`, `:2" }, "codeFlows"`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
}

func TestTerminal(t *testing.T) {
	r := sample(t, "it\nfails")
	const one = `a,b.go:2:14: error: it\nfails (a/b)
     2 | f("é😀", fail) // \x1b[2J
       |          ^^^^
       from a,b.go:1  made
         -> a,b.go:2  returned
`
	screen := output.Terminal{Width: 80}
	if got := written(t, screen.Show, r); got != one+"\n" {
		t.Errorf("got\n%swant\n%s", got, one)
	}

	r.Findings[0].Root = "map the errors"
	for line := range 3 {
		another := r.Findings[0]
		another.At.Start.Line = 10 + line
		r.Findings = append(r.Findings, another)
	}
	want := "4 findings, one cure: map the errors\n" + one + "       and 3 more; through a pipe, each has its own line:\n         a,b.go:10, 11, 12\n\n"
	if got := written(t, screen.Show, r); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestNarrowTerminal(t *testing.T) {
	const want = "a,b.go:2:14: error: clients\n    see a server fault (a/b)\n     2 | f(\"é😀\", fail) //...\n"
	if got := written(t, output.Terminal{Width: 30}.Show, sample(t, "clients see a server fault")); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%swant it to start\n%s", got, want)
	}
}
