package unknownuse_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

func TestFixtures(t *testing.T) {
	t.Parallel()
	const translator = "example.com/fixtures/src/edge.Translate"
	results := linttest.Run(t, "unknownuse",
		linttest.Group{Dir: "unknownuse"},
		linttest.Group{Dir: "unknownuse/mapperoff", Settings: analyzers.Settings{Disable: []string{"unknownuse/mapper-fallback"}}},
		linttest.Group{Dir: "unknownuse/declared/everything", Settings: analyzers.Settings{
			Translators: []analyzers.Translator{{Name: translator}},
		}},
		linttest.Group{Dir: "unknownuse/declared/some", Settings: analyzers.Settings{
			Translators: []analyzers.Translator{{Name: translator, Handles: []string{"example.com/fixtures/src/support/orderdb.ErrNotFound"}}},
		}},
	)

	seen := map[report.Severity]bool{}
	for _, result := range results {
		findings, _ := result.Result.([]report.Finding)
		for _, finding := range findings {
			want := severityOf(t, finding)
			seen[want] = true
			if want != "" && finding.Severity != want {
				t.Errorf("%s: severity is %s, want %s", finding.At.Start.Short(), finding.Severity, want)
			}
		}
	}
	if !seen[report.Error] || !seen[report.Warning] {
		t.Errorf("the findings lack a caller's fault or a server's: %v", seen)
	}
}

var callersFault = regexp.MustCompile("// want `(InvalidArgument|NotFound|AlreadyExists|Unauthenticated)")

// severityOf reads the fixture: a fault of the caller's is an error, and a jam, which should merely be Internal, a warning.
func severityOf(t *testing.T, finding report.Finding) report.Severity {
	t.Helper()
	line := linttest.Lines(t, finding.At.Start.File)[finding.At.Start.Line-1]
	switch {
	case callersFault.MatchString(line):
		return report.Error
	case strings.Contains(strings.ToLower(line), "jam"):
		return report.Warning
	}
	return ""
}
