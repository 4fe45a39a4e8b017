package lint

import "github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"

// Files returns the names of the Go files of each package that was checked in full.
func (a *Analysis) Files() map[string]bool {
	files := map[string]bool{}
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			for _, file := range pkg.Files {
				if pkg.whole {
					files[file.Name] = true
				}
			}
		}
	}
	return files
}

// Nolinted returns what Findings left out because of //nolint alone.
func (a *Analysis) Nolinted() []report.Finding { return report.Sort(a.nolinted) }
