package target

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Top returns the folder of the workspace or the module that dir belongs to, or else dir.
func Top(dir string) string {
	dir = Real(dir)
	goMod := textfile.Above(dir, "go.mod")
	if goMod == "" {
		return dir
	}
	if load, err := loadFor(goMod); err == nil {
		return load.Dir
	}
	return filepath.Dir(goMod) // loading it will say what is wrong
}

// Reaches reports whether ./... in top goes into dir.
func Reaches(top, dir string) bool {
	below, err := filepath.Rel(top, dir)
	return err == nil && (below == "." || !slices.ContainsFunc(strings.Split(below, string(filepath.Separator)), Ignored))
}

// HasPackages reports whether /... finds anything in a folder.
func HasPackages(dir string, tags []string) bool {
	return len(Resolve(dir, nil, tags, true).Loads) > 0
}
