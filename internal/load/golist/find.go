package golist

import (
	"context"
	"slices"

	"golang.org/x/mod/module"
)

// Find returns the folder of each import path that names a package, whatever the build tags.
func (c Command) Find(ctx context.Context, paths []string) (map[string]string, error) {
	// The go command would take anything else for a pattern or a flag.
	paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return module.CheckImportPath(path) != nil })
	if len(paths) == 0 {
		return nil, nil
	}
	packages, _, err := run[Package](ctx, c, append([]string{"list", "-e", "-find", "-buildvcs=false", "-json=ImportPath,Dir", "--"}, paths...))
	folders := map[string]string{}
	for _, pkg := range packages {
		if pkg.Dir != "" {
			folders[pkg.ImportPath] = pkg.Dir
		}
	}
	return folders, err
}
