package retryable_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers"
	"github.com/grpcstatuslint/grpcstatuslint/internal/linttest"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

func TestFixtures(t *testing.T) {
	results := linttest.Run(t, "retryable",
		linttest.Group{Dir: "retryable"},
		linttest.Group{Dir: "retryable/allowed", Settings: analyzers.Settings{RetryCodes: []string{"ResourceExhausted"}}},
	)

	edits := map[string][]string{}
	for _, result := range results {
		findings, _ := result.Result.([]report.Finding)
		for _, finding := range findings {
			if finding.Fix == nil {
				continue
			}
			for _, edit := range finding.Fix.Edits {
				name := filepath.Base(edit.At.Start.File)
				edits[name] = append(edits[name], textAt(t, edit.At)+" => "+edit.Text)
			}
		}
	}
	for name, want := range map[string][]string{
		"literals.go":   {`, "INTERNAL" => `, `2,  => `, `"NOT_FOUND",  => `, ",\n\t\t\"RESOURCE_EXHAUSTED\" => ", `\"OK\",  => `},
		"assembled.go":  {`, "ABORTED" => `, `, "CANCELLED" => `},
		"marshalled.go": {`, "UNKNOWN" => `, `codes.Internal, => `, `, "ABORTED" => `},
		"eager.json":    {`, "UNKNOWN" => `, `, "INTERNAL" => `},
		"pay.json":      nil,
		"broken.go":     {`unavailable => UNAVAILABLE`, `, "CANCELED" => `},
		"libraries.go": {
			`codes.Internal,  => `, `, codes.Aborted => `, `, codes.Unknown => `, `, 4 => `,
			`codes.ResourceExhausted, => `, `, codes.PermissionDenied => `,
		},
	} {
		if got := edits[name]; !slices.Equal(got, want) {
			t.Errorf("fixes in %s:\n got %q\nwant %q", name, got, want)
		}
	}
}

func textAt(t *testing.T, span source.Span) string {
	t.Helper()
	content, err := os.ReadFile(span.Start.File)
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.SplitAfter(string(content), "\n")
	offset := func(at source.Pos) int { return len(strings.Join(lines[:at.Line-1], "")) + at.Column - 1 }
	return string(content[offset(span.Start):offset(span.End)])
}
