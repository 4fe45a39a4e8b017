// Package target turns the command's arguments into the modules to load and the places to report on.
package target

import (
	"fmt"
	"go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/fix"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// Set is what the arguments name.
type Set struct {
	Loads []*Load
	// Configs are the .json files among the arguments.
	Configs []string
	// Whole lists the paths of the modules that are named in full, and "" for a part of one.
	Whole []string
	// Problems are the arguments that name nothing; Notes, the files that are rightly passed over.
	Problems, Notes []string

	dir   string
	build build.Context
	// goFlags is GOFLAGS as the go command sees it.
	goFlags string
	tests   bool
	files   map[string]bool
	dirs    map[string]bool // packages named as such
	trees   []string        // folders named with /...
}

// Load is one call of the go command: a module, or the modules of a workspace.
type Load struct {
	Dir      string
	Patterns []string
	// Outside marks a module that the go.work above it leaves out.
	Outside bool
	// Nested marks a module that only /... found inside another, where the go command would not have looked.
	Nested bool
	// ByPath marks a load by import path, all of whose roots are reported on.
	ByPath bool
	// Parts are the modules that replace directives join, if there are several. See InWorkspace.
	Parts []*Load

	members            []member
	goFlags, workspace string
}

// Resolve reads the arguments, which are relative to dir.
func Resolve(dir string, args, tags []string, tests bool) *Set {
	set := &Set{dir: dir, tests: tests, files: map[string]bool{}, dirs: map[string]bool{}}
	set.readBuild(tags)
	if len(args) == 0 {
		args = []string{"./..."}
	}
	for _, arg := range args {
		if err := set.add(arg); err != nil {
			set.Problems = append(set.Problems, err.Error())
		}
	}
	set.Loads = set.Join(set.Loads)
	return set
}

// Names reports whether the file itself is an argument.
func (s *Set) Names(file string) bool { return s.files[file] }

// Covers reports whether the arguments name the whole package in dir.
func (s *Set) Covers(dir string) bool {
	return s.dirs[dir] || slices.ContainsFunc(s.trees, func(tree string) bool { return textfile.Within(tree, dir) })
}

func (s *Set) add(arg string) error {
	base, recursive := strings.CutSuffix(filepath.ToSlash(arg), "/...")
	if arg == "..." {
		base, recursive = ".", true
	}
	path := filepath.FromSlash(base)
	if !filepath.IsAbs(path) {
		path = filepath.Join(s.dir, path)
	}
	info, err := os.Stat(path)
	isPath := build.IsLocalImport(base) || filepath.IsAbs(base) || filepath.Ext(base) == ".go" || textfile.IsJSON(base)
	switch {
	case arg == "":
		return fmt.Errorf("%q matches no packages", arg)
	case err != nil && (!isPath || strings.Contains(base, "...")):
		return s.addImportPath(arg)
	case err != nil:
		return fmt.Errorf("%s matches no packages: there is no such file or folder", arg)
	case !info.IsDir():
		return s.addFile(arg, filepath.Join(Real(filepath.Dir(path)), filepath.Base(path)))
	case recursive:
		return s.addTree(arg, Real(path))
	}
	return s.addPackage(arg, Real(path))
}

// Real resolves symbolic links, so that one file has one name.
func Real(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

func (s *Set) addImportPath(pattern string) error {
	marker := textfile.Above(s.dir, "go.mod")
	if marker == "" {
		if marker = workspaceFile(s.dir); marker == "" {
			return noModule(s.dir)
		}
	}
	load, err := loadFor(marker)
	if err == nil {
		load.Dir, load.Patterns, load.ByPath = s.dir, []string{pattern}, true
		s.Loads = append(s.Loads, &load)
	}
	return err
}

func (s *Set) addPackage(arg, dir string) error {
	if textfile.Above(dir, "go.mod") == "" {
		return noModule(dir)
	}
	if !s.hasPackage(dir) {
		return fmt.Errorf("%s matches no packages: it has no Go files for this platform and these tags", arg)
	}
	s.dirs[dir] = true
	return s.load(dir, onePackage)
}

func (s *Set) addFile(arg, path string) error {
	dir, name := filepath.Dir(path), filepath.Base(path)
	switch {
	case fix.Vendored(path):
		s.Notes = append(s.Notes, arg+" is not checked: it is vendored")
	case slices.Contains([]string{"go.mod", "go.sum", "go.work", "go.work.sum"}, name) || settings.IsFileName(name):
		if modules := s.modulesIn(dir); len(modules) > 0 {
			return s.addTree(arg, dir)
		}
	case textfile.IsJSON(name):
		return s.addConfig(path)
	case filepath.Ext(name) != ".go":
		return fmt.Errorf("%s is not a package, a .go file or a .json file", arg)
	case s.unchecked(dir, name) != "":
		s.Notes = append(s.Notes, arg+" is not checked: "+s.unchecked(dir, name))
	default:
		s.files[path] = true
		return s.load(dir, onePackage)
	}
	return nil
}

// addConfig also loads the packages that may embed the file, so that their ignore comments and baseline entries hold.
func (s *Set) addConfig(path string) error {
	if slices.Contains(s.Configs, path) {
		return nil
	}
	s.Configs = append(s.Configs, path)
	module := textfile.Above(filepath.Dir(path), "go.mod")
	if module == "" {
		return nil
	}
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		if s.mayEmbed(dir, path) {
			if err := s.load(dir, onePackage); err != nil {
				return err
			}
		}
		if dir == filepath.Dir(module) {
			return nil
		}
	}
}

// reach says how much of a folder is loaded.
type reach int

const (
	onePackage reach = iota
	wholeTree
	nestedModule
)

// load adds dir to its module's load.
func (s *Set) load(dir string, how reach) error {
	module := textfile.Above(dir, "go.mod")
	if module == "" {
		return noModule(dir)
	}
	wanted, err := loadFor(module)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(s.Loads, func(l *Load) bool { return !l.ByPath && l.Dir == wanted.Dir && l.Outside == wanted.Outside })
	if i < 0 {
		wanted.Nested = true
		i, s.Loads = len(s.Loads), append(s.Loads, &wanted)
	}
	s.Loads[i].Nested = s.Loads[i].Nested && how == nestedModule
	pattern := localPattern(wanted.Dir, dir)
	if how != onePackage {
		pattern += "/..."
	}
	if !slices.Contains(s.Loads[i].Patterns, pattern) {
		s.Loads[i].Patterns = append(s.Loads[i].Patterns, pattern)
	}
	return nil
}
