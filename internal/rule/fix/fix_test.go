package fix_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

var makeStatus = report.Qualified("google.golang.org/grpc/status", "Error") + "(" + report.Qualified("google.golang.org/grpc/codes", "NotFound") + ", "

// plant writes text to a file, and returns a finding for each «part» of it, whose fix puts makeStatus there.
func plant(t *testing.T, name, text string) []report.Finding {
	t.Helper()
	var findings []report.Finding
	var plain strings.Builder
	var start source.Pos
	at := source.Pos{File: name, Line: 1, Column: 1}
	for _, r := range text {
		switch r {
		case '«':
			start = at
		case '»':
			findings = append(findings, report.Finding{Fix: &report.Fix{Edits: []report.Edit{{At: source.Span{Start: start, End: at}, Text: makeStatus}}}})
		case '\n':
			plain.WriteRune(r)
			at.Line, at.Column = at.Line+1, 1
		default:
			plain.WriteRune(r)
			at.Column += len(string(r))
		}
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(plain.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	return findings
}

func TestPlan(t *testing.T) {
	const (
		both   = "\t\"google.golang.org/grpc/codes\"\n\t\"google.golang.org/grpc/status\"\n"
		before = "\nvar e = «errors.New(»\"é\")\n"
		after  = "\nvar e = status.Error(codes.NotFound, \"é\")\n"
	)
	for name, test := range map[string]struct{ before, after, neighbour string }{
		"the only import is replaced": {
			before: "import \"errors\"\n" + before,
			after:  "import (\n" + both + ")\n" + after,
		},
		"an import in use stays, with its comments": {
			before: "import (\n\t// Why.\n\t\"errors\" // How.\n)\n" + before + "var f = errors.Is\n",
			after:  "import (\n\t// Why.\n\t\"errors\" // How.\n\n" + both + ")\n" + after + "var f = errors.Is\n",
		},
		"imports join their relatives": {
			before: "import (\n\t\"errors\"\n\n\t\"google.golang.org/grpc\"\n\t\"gopkg.in/yaml.v3\"\n\n\t\"example.com/own\"\n)\n" + before,
			after:  "import (\n\t\"google.golang.org/grpc\"\n" + both + "\t\"gopkg.in/yaml.v3\"\n\n\t\"example.com/own\"\n)\n" + after,
		},
		"a file without imports": {
			before: "var e = «fail(»\"é\")\n",
			after:  "import (\n" + both + ")\n" + after,
		},
		"aliases and dot imports are used": {
			before: "import (\n\t. \"google.golang.org/grpc/codes\"\n\tst \"google.golang.org/grpc/status\"\n)\n\nvar e = «st.Error(Internal, »\"é\")\n",
			after:  "import (\n\t. \"google.golang.org/grpc/codes\"\n\tst \"google.golang.org/grpc/status\"\n)\n\nvar e = st.Error(NotFound, \"é\")\n",
		},
		"a shadowed name gets an alias": {
			before: "func f(status int) error { return «fail(»\"é\") }\n",
			after:  "import (\n\t\"google.golang.org/grpc/codes\"\n\tgrpcstatus \"google.golang.org/grpc/status\"\n)\n\nfunc f(status int) error { return grpcstatus.Error(codes.NotFound, \"é\") }\n",
		},
		"so does a name that another file declares": {
			before:    "var e = «fail(»\"é\")\n",
			neighbour: "package p\n\ntype codes []int\n\nfunc (codes) status() {}\n",
			after:     "import (\n\tgrpccodes \"google.golang.org/grpc/codes\"\n\t\"google.golang.org/grpc/status\"\n)\n\nvar e = status.Error(grpccodes.NotFound, \"é\")\n",
		},
		"a local variable does not keep an import": {
			before: "import \"errors\"\n" + before + "\nfunc f(errors T) { errors.Add() }\n",
			after:  "import (\n" + both + ")\n" + after + "\nfunc f(errors T) { errors.Add() }\n",
		},
		"cgo's import keeps its preamble": {
			before: "// int one;\nimport \"C\"\nimport \"errors\"\n" + before,
			after:  "// int one;\nimport \"C\"\nimport (\n" + both + ")\n" + after,
		},
		"unformatted code stays as it is": {
			before: "import (\"errors\"; \"os\")\n" + before + "var  f=os.Args\n",
			after:  "import (\n\t\"os\"\n\n" + both + ")\n" + after + "var  f=os.Args\n",
		},
	} {
		for endings, newline := range map[string]string{"LF": "\n", "CRLF": "\r\n"} {
			t.Run(name+"/"+endings, func(t *testing.T) {
				dir := t.TempDir()
				plant(t, filepath.Join(dir, "neighbour.go"), test.neighbour)
				changes := fix.Plan(plant(t, filepath.Join(dir, "a.go"), strings.ReplaceAll("package p\n\n"+test.before, "\n", newline)))
				if len(changes) != 1 {
					t.Fatalf("got %d changes, want 1", len(changes))
				}
				if got, want := string(changes[0].After), strings.ReplaceAll("package p\n\n"+test.after, "\n", newline); got != want {
					t.Errorf("got  %q\nwant %q", got, want)
				}
			})
		}
	}
}

func TestPlanKeepsTheProjectsImportGroups(t *testing.T) {
	const (
		std   = "\t\"os\"\n"
		ours  = "\t\"example.com/team/shop/api\"\n"
		other = "\t\"example.org/lib\"\n"
		both  = "\t\"google.golang.org/grpc/codes\"\n\t\"google.golang.org/grpc/status\"\n"
	)
	for name, test := range map[string]struct{ neighbour, before, after string }{
		"with nothing to go by":  {"", std + "\n" + ours, std + "\n" + both + "\n" + ours},
		"third parties first":    {other + "\n" + ours, ours, both + "\n" + ours},
		"the project first":      {ours + "\n" + other, std + "\n" + ours, std + "\n" + ours + "\n" + both},
		"both together":          {ours + other, std + "\n" + ours, std + "\n" + ours + both},
		"one group for all":      {"", ours + std, ours + both + std},
		"the file's own example": {ours + other, other + "\n" + ours, other + both + "\n" + ours},
	} {
		dir := t.TempDir()
		plant(t, filepath.Join(dir, "go.mod"), "module example.com/team/shop/server\n")
		plant(t, filepath.Join(dir, "neighbour.go"), "package p\n\nimport (\n"+test.neighbour+")\n")
		changes := fix.Plan(plant(t, filepath.Join(dir, "a.go"), "package p\n\nimport (\n"+test.before+")\n\nvar e = «fail(»\"x\")\n"))
		if len(changes) != 1 || !strings.Contains(string(changes[0].After), "import (\n"+test.after+")\n") {
			t.Errorf("%s: got %+v, want the imports\n%s", name, changes, test.after)
		}
	}
}

func TestPlanPutsAVerbOnlyInThePlaceOfOne(t *testing.T) {
	for format, want := range map[string]int{"cannot\r\nfind: «%v»": 1, "cannot\r\nfind:« %»v": 0} {
		findings := plant(t, filepath.Join(t.TempDir(), "a.go"), "package p\r\n\r\nvar e = errorf(`"+format+"`, err)\r\n")
		findings[0].Fix.Edits[0].Text = "%w"
		if changes := fix.Plan(findings); len(changes) != want {
			t.Errorf("%q: got %d changes, want %d", format, len(changes), want)
		}
	}
}

func TestPlanRefuses(t *testing.T) {
	for name, text := range map[string]string{
		"generated.go":  "// Code generated by hand. DO NOT EDIT.\n\npackage p\n\nvar e = «fail(»\"x\")\n",
		"vendor/m/a.go": "package p\n\nvar e = «fail(»\"x\")\n",
		"directive.go":  "package p\n\n//line grammar.y:3\nvar e = «fail(»\"x\")\n",
		"dot.go":        "package p\n\nimport . \"errors\"\n\nvar e = «New(»\"x\")\n",
		"unparsable.go": "package p\n\nvar e = «fail(\"x\")»\n",
	} {
		dir := t.TempDir()
		plant(t, filepath.Join(dir, "go.mod"), "module m\n")
		if changes := fix.Plan(plant(t, filepath.Join(dir, name), text)); len(changes) > 0 {
			t.Errorf("%s was changed to\n%s", name, changes[0].After)
		}
	}
}

func TestPlanTakesTheFirstOfOverlappingFixes(t *testing.T) {
	findings := plant(t, filepath.Join(t.TempDir(), "a.go"), "package p\n\nvar e = «fa»il(»\"x\")\n")
	changes := fix.Plan([]report.Finding{findings[1], findings[0]})
	if len(changes) != 1 || !reflect.DeepEqual(changes[0].Fixes, []*report.Fix{findings[1].Fix}) {
		t.Errorf("got %+v, want the first fix alone", changes)
	}
}

// Either fix alone would leave the other's errors.New without its import.
func TestSuggestTiesTogetherTheFixesThatMoveImports(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a.go")
	findings := plant(t, name, "package p\n\nimport \"errors\"\n\nvar e = «errors.New(»\"x\")\nvar f = «errors.New(»\"y\")\n")
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	suggested := fix.Suggest(&analysis.Pass{Fset: fset, Files: []*ast.File{file}}, findings)
	first, second := suggested[findings[0].Fix], suggested[findings[1].Fix]
	if len(first) != 1 || len(first[0].TextEdits) != 3 || !reflect.DeepEqual(first, second) {
		t.Errorf("got %+v and %+v, want the same three edits", first, second)
	}
}
