package lint

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/baseline"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// Unlisted is what baselines leave of some findings.
type Unlisted struct {
	Findings []report.Finding
	// Stale holds, by baseline file, the entries whose findings this run looked for and did not find.
	Stale map[string][]baseline.Entry
	// Errors name the baselines that could not be read. Those leave every finding.
	Errors []error
}

// Subtract drops the findings that a baseline lists: the one in the named file, or without a name, that of each package's settings.
func (a *Analysis) Subtract(findings []report.Finding, named string) Unlisted {
	fileFor := func(dir string) string {
		if with, err := a.settingsOf(dir); err == nil && named == "" { // bad settings are a problem already
			return with.Baseline
		}
		return named
	}
	governed := map[string][]report.Finding{named: nil}
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			governed[fileFor(pkg.dir)] = nil
		}
	}
	for _, finding := range findings {
		name := fileFor(filepath.Dir(finding.At.Start.File))
		governed[name] = append(governed[name], finding)
	}

	left := Unlisted{Stale: map[string][]baseline.Entry{}}
	for _, name := range slices.Sorted(maps.Keys(governed)) {
		var accepted baseline.Baseline
		var err error
		if name != "" {
			accepted, err = baseline.Read(name)
		}
		if err != nil {
			left.Errors = append(left.Errors, err)
		}
		fresh, unused := accepted.Subtract(governed[name], a.options.Unsaved)
		left.Findings = append(left.Findings, fresh...)
		if unused = slices.DeleteFunc(unused, func(entry baseline.Entry) bool { return !a.Checked(entry.Package, entry.Rule) }); len(unused) > 0 {
			left.Stale[name] = unused
		}
	}
	left.Findings = report.Sort(left.Findings)
	return left
}
