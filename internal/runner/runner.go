// Package runner loads packages and runs one analyzer, with all that it requires, over them.
package runner

import (
	"golang.org/x/tools/go/analysis"
)

// Config describes one run inside one module or workspace.
type Config struct {
	Dir      string
	Patterns []string // as for go list; they choose the roots
	Tags     []string
	Tests    bool
	// WholeModule also analyses every other package of the module or workspace, without its tests.
	WholeModule bool
	// Analyzer runs on the user's own packages. Its result must be a *R that gob can encode.
	Analyzer *analysis.Analyzer
	// Salt returns whatever else the result for the package in dir depends on, such as its settings.
	Salt    func(dir string) (string, error)
	NoCache bool
	// Progress, if set, is called as packages finish.
	Progress func(done, total int)
}

// Package is the outcome for one of the user's own packages, or for a test variant of one.
type Package[R any] struct {
	ID, Path, Dir string
	// Root marks a package that the patterns name.
	Root bool
	// Result is nil if the package could not be analysed; Errors then say why, a line each.
	Result *R
	Errors []string
}
