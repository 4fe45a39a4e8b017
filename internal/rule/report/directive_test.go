package report

import (
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

func TestParseDirective(t *testing.T) {
	for comment, want := range map[string]string{
		"//grpcstatuslint:ignore okerror the reason":      "okerror|the reason",
		"// grpcstatuslint:ignore a/b, c -- the reason\r": "a/b c|the reason",
		"//grpcstatuslint:ignore a,b // why":              "a b|why",
		"//grpcstatuslint:ignore":                         "|",
		"//nolint:errcheck, grpcstatuslint // why":        "|",
		"//nolint": "|",
		"//nolint:errcheck // not grpcstatuslint": "none",
		"//nolintish":                                  "none",
		"//grpcstatuslint:ignored okerror":             "none",
		"//\tgrpcstatuslint:ignore okerror an example": "none",
		"/* grpcstatuslint:ignore okerror why */":      "none",
	} {
		got := "none"
		if directive, ok := ParseDirective(comment); ok {
			got = strings.Join(directive.Names, " ") + "|" + directive.Reason
		}
		if got != want {
			t.Errorf("ParseDirective(%q) = %q, want %q", comment, got, want)
		}
	}
}

func TestDirectiveScope(t *testing.T) {
	const text = `package p

// F is documented.
//
//grpcstatuslint:ignore a why
func F() {
	silenced()
}

func G() {
	//grpcstatuslint:ignore a why
	silenced(1,
		silenced())
	reported()
	silenced() //grpcstatuslint:ignore a/b why
	reported()
	reported() //grpcstatuslint:ignore a/c why
	//grpcstatuslint:ignore a why
	if silenced() {
		reported()
	}
	//nolint:grpcstatuslint
	if silenced() {
		silenced()
	}
	reported()
}`
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "a.go", text, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	found := directives(fset, file)
	for i, line := range strings.Split(text, "\n") {
		finding := Finding{Rule: "a/b", At: source.Span{Start: source.Pos{Line: i + 1}}}
		silenced := slices.ContainsFunc(found, func(d Directive) bool { return d.Silences(finding) })
		if silenced && strings.Contains(line, "reported(") || !silenced && strings.Contains(line, "silenced(") {
			t.Errorf("line %d: silenced is %t: %s", i+1, silenced, line)
		}
	}
}

func FuzzParseDirective(f *testing.F) {
	for _, seed := range []string{"//grpcstatuslint:ignore a, b/c: why", "//grpcstatuslint:ignore ,, ,", "//nolint:all", "//nolint:", "//", "//grpcstatuslint:ignore\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, comment string) {
		directive, ok := ParseDirective(comment)
		if !ok || len(directive.Names) == 0 {
			return
		}
		again, ok := ParseDirective("//grpcstatuslint:ignore " + strings.Join(directive.Names, ",") + " " + directive.Reason)
		if !ok || !slices.Equal(again.Names, directive.Names) || again.Reason != directive.Reason {
			t.Errorf("%q is %+v, which reads back as %+v", comment, directive, again)
		}
	})
}
