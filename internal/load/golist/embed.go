package golist

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
)

// unbuilt matches what the go command says of a //go:embed whose files are not there yet.
var unbuilt = regexp.MustCompile(`^pattern .*: (no matching files found|cannot embed directory .*: contains no embeddable files)$`)

// excuseUnbuiltEmbeds clears the errors about embedded files that another build step makes, such as a frontend: the Go
// code means the same without them. The go command then lists none of the package's embedded files, so it finds the rest.
func excuseUnbuiltEmbeds(packages []*Package) {
	patterns := map[string][]string{} // by folder, which a package shares with its tests
	for _, pkg := range packages {
		if pkg.Error != nil && unbuilt.MatchString(pkg.Error.Err) {
			pkg.Error, patterns[pkg.Dir] = nil, nil
		}
	}
	for _, pkg := range packages {
		if known, excused := patterns[pkg.Dir]; excused {
			patterns[pkg.Dir] = slices.Concat(known, pkg.EmbedPatterns, pkg.TestEmbedPatterns, pkg.XTestEmbedPatterns)
		}
	}
	for _, pkg := range packages {
		if all, excused := patterns[pkg.Dir]; excused {
			pkg.EmbedFiles = filesMatching(os.DirFS(pkg.Dir), all)
			pkg.XTestEmbedFiles = pkg.EmbedFiles
		}
	}
}

// filesMatching may return more than would be embedded, such as hidden files.
func filesMatching(dir fs.FS, patterns []string) []string {
	var names []string
	for _, pattern := range slices.Compact(slices.Sorted(slices.Values(patterns))) {
		roots, _ := fs.Glob(dir, strings.TrimPrefix(pattern, "all:"))
		for _, root := range roots {
			_ = fs.WalkDir(dir, root, func(name string, entry fs.DirEntry, err error) error {
				if err == nil && entry.Type().IsRegular() {
					names = append(names, name)
				}
				return nil
			})
		}
	}
	return names
}
