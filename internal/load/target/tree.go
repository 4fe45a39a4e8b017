package target

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// addTree, unlike the go command, goes on into nested modules: to skip them in silence would pass their faults.
func (s *Set) addTree(arg, tree string) error {
	tops := s.modulesIn(tree)
	if len(tops) == 0 {
		if textfile.Above(tree, "go.mod") == "" {
			return noModule(tree)
		}
		return fmt.Errorf("%s matches no packages", arg)
	}
	s.trees = append(s.trees, tree)
	for _, top := range tops {
		how := wholeTree
		if slices.ContainsFunc(tops, func(outer string) bool { return outer != top && textfile.Within(outer, top) }) {
			how = nestedModule
		}
		switch err := s.load(top, how); {
		case err != nil && how == nestedModule:
			s.Notes = append(s.Notes, NestedNote(top, err))
		case err != nil:
			s.Problems = append(s.Problems, err.Error())
		default:
			s.Whole = append(s.Whole, modulePath(filepath.Join(top, "go.mod")))
		}
	}
	return nil
}

// NestedNote words the failure of a nested module. It fails no run, since go build ./... passes in spite of it.
func NestedNote(dir string, err error) string {
	return fmt.Sprintf("nested module %s is not fully checked (name it to make that an error): %v", dir, err)
}

// modulesIn returns, for each module with a package in the tree, its topmost folder there.
func (s *Set) modulesIn(tree string) []string {
	var tops []string
	var walk func(dir, top string)
	walk = func(dir, top string) {
		entries, _ := os.ReadDir(dir) // the go command reports a folder that cannot be read
		if slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == "go.mod" && !entry.IsDir() }) {
			top = dir
		}
		if top != "" && !slices.Contains(tops, top) && s.hasPackage(dir) {
			tops = append(tops, top)
		}
		for _, entry := range entries {
			if entry.IsDir() && !Ignored(entry.Name()) {
				walk(filepath.Join(dir, entry.Name()), top)
			}
		}
	}
	if textfile.Above(tree, "go.mod") != "" {
		walk(tree, tree)
	} else {
		walk(tree, "")
	}
	return tops
}

// Ignored reports whether /... passes over a folder of this name.
func Ignored(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || slices.Contains([]string{"testdata", "vendor", "node_modules"}, name)
}

// mayEmbed reports whether a //go:embed pattern of the package in dir starts like the file's path.
func (s *Set) mayEmbed(dir, file string) bool {
	relative, _ := filepath.Rel(dir, file) // both are absolute
	first, _, _ := strings.Cut(filepath.ToSlash(relative), "/")
	return slices.ContainsFunc(goFiles(dir), func(name string) bool {
		if s.unchecked(dir, name) != "" {
			return false
		}
		text, _ := os.ReadFile(filepath.Join(dir, name))
		for line := range bytes.Lines(text) {
			patterns, ok := bytes.CutPrefix(bytes.TrimSpace(line), []byte("//go:embed"))
			if ok && (bytes.Contains(patterns, []byte(first)) || bytes.ContainsAny(patterns, "*?[")) {
				return true
			}
		}
		return false
	})
}
