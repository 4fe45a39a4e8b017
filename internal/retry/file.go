package retry

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/retry/gojson"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// JSONFile judges a stand-alone .json file at an absolute path. It returns nothing for JSON that is no service config.
// Rules that are off are left out, and the findings carry their severity.
func JSONFile(path string, content []byte, with *settings.Effective) []report.Finding {
	findings := slices.DeleteFunc(Context{With: with}.Document(gojson.FromFile(path, content)), func(f report.Finding) bool {
		return !with.Enabled(f.Rule, false, false)
	})
	for i, finding := range findings {
		if set := with.Severity(finding.Rule); set != "" {
			findings[i].Severity = report.Severity(set)
		}
	}
	return Merge(findings)
}
