package unknownuse_test

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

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
		linttest.Group{Dir: "unknownuse/convention", Settings: analyzers.Settings{ServerFault: "Unknown"}},
		linttest.Group{Dir: "unknownuse/declared/everything", Settings: analyzers.Settings{
			Translators: []analyzers.Translator{{Name: translator}},
		}},
		linttest.Group{Dir: "unknownuse/declared/some", Settings: analyzers.Settings{
			Translators: []analyzers.Translator{{Name: translator, Handles: []string{"example.com/fixtures/src/support/orderdb.ErrNotFound"}}},
		}},
	)

	// The fixture of severities gives that of each finding in a comment.
	checked := 0
	for _, result := range results {
		findings, _ := result.Result.([]report.Finding)
		for _, finding := range findings {
			if at := finding.At.Start; filepath.Base(at.File) == "severity.go" {
				if checked++; !strings.Contains(linttest.Lines(t, at.File)[at.Line-1], "/* "+string(finding.Severity)+" */") {
					t.Errorf("%s: severity is %s", at.Short(), finding.Severity)
				}
			}
		}
	}
	if checked != 4 {
		t.Errorf("%d severities were checked, want 4", checked)
	}
	checkFixes(t, results)
}

// checkFixes holds each finding of texts.go against its comment, which says whether it has a fix.
func checkFixes(t *testing.T, results []*analysistest.Result) {
	t.Helper()
	for _, result := range results {
		findings, _ := result.Result.([]report.Finding)
		for _, finding := range findings {
			if at := finding.At.Start; filepath.Base(at.File) == "texts.go" {
				if want := strings.Contains(linttest.Lines(t, at.File)[at.Line-1], "/* fix */"); want != (finding.Fix != nil) {
					t.Errorf("%s: the fix is %v", at.Short(), finding.Fix)
				}
			}
		}
	}
}
