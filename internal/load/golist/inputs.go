package golist

import (
	"cmp"
	"go/build"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// input is something on disk that a listing depends on.
type input struct {
	Kind kind
	Path string
	// Pattern is that of a go:embed line in the folder at Path.
	Pattern string
}

// kind says what about an input matters.
type kind int

const (
	wholeFile kind = iota // its content
	folder                // its source files' headers, its folders' names, and whether it has a go.mod
	embedded              // the names of the files that the pattern matches
	presence              // that it exists, as for a downloaded module, whose version stands for its content
)

// localModule is a module whose files can change: a main module, or a folder that replaces a module.
type localModule struct {
	path, dir string
	main      bool
}

// inputSet collects the inputs of one listing.
type inputSet map[input]bool

func (s inputSet) add(what kind, path ...string) {
	s[input{Kind: what, Path: filepath.Join(path...)}] = true
}

// inputsOf returns the inputs of a listing that was made in dir, or false if the listing rests on more than files.
func (t tree) inputsOf(dir string, query Query, setup *Setup, listing *Listing) ([]input, bool) {
	inputs := inputSet{}
	modules, ok := inputs.addModules(setup)
	if !ok {
		return nil, false
	}
	for _, top := range searched(dir, query, modules) {
		inputs.addUpTo(top, dir)
		t.walk(top, func(below string) { inputs.add(folder, below) })
	}
	for _, pkg := range listing.Packages {
		switch {
		case pkg.Dir == "", pkg.Module == nil && !pkg.Standard:
			return nil, false // it was not found, perhaps for want of a network
		case pkg.Standard:
			inputs.add(presence, setup.GOROOT)
		case pkg.Module.Version != "" && pkg.Module.Dir != "" && textfile.Within(setup.GOMODCACHE, pkg.Module.Dir):
			inputs.add(presence, pkg.Module.Dir)
		default:
			inputs.add(folder, pkg.Dir)
			for _, pattern := range slices.Concat(pkg.EmbedPatterns, pkg.TestEmbedPatterns, pkg.XTestEmbedPatterns) {
				inputs[input{embedded, pkg.Dir, pattern}] = true
			}
		}
		// The go command looks for an import in each module whose path it starts with, and stops at a go.mod on the way.
		path, _, _ := strings.Cut(pkg.ImportPath, " [")
		for _, module := range modules {
			if rest, ok := strings.CutPrefix(path, module.path); ok && (rest == "" || rest[0] == '/') {
				inputs.addUpTo(filepath.Join(module.dir, rest), module.dir)
			}
		}
	}
	return slices.SortedFunc(maps.Keys(inputs), func(a, b input) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Pattern, b.Pattern))
	}), true
}

// addUpTo adds dir, and the folders between it and top.
func (s inputSet) addUpTo(dir, top string) {
	s.add(folder, dir)
	for dir != top && textfile.Within(top, dir) {
		dir = filepath.Dir(dir)
		s.add(folder, dir)
	}
}

// addModules adds the files that choose the versions of a build, and returns its local modules.
func (s inputSet) addModules(setup *Setup) (modules []localModule, ok bool) {
	replaced := func(base string, replacements []*modfile.Replace) {
		for _, replace := range replacements {
			if replace.New.Version == "" {
				dir := resolve(base, replace.New.Path)
				s.add(wholeFile, dir, "go.mod")
				modules = append(modules, localModule{path: replace.Old.Path, dir: dir})
			}
		}
	}
	root := filepath.Dir(setup.GOMOD)
	mains := []string{root}
	if setup.GOWORK != "" && setup.GOWORK != "off" {
		work, ok := parseFile(setup.GOWORK, modfile.ParseWork)
		if !ok {
			return nil, false
		}
		s.add(wholeFile, setup.GOWORK)
		s.add(wholeFile, setup.GOWORK+".sum")
		root, mains = filepath.Dir(setup.GOWORK), nil
		for _, use := range work.Use {
			mains = append(mains, resolve(root, use.Path))
		}
		replaced(root, work.Replace)
	} else if filepath.Base(setup.GOMOD) != "go.mod" {
		return nil, false
	}
	s.add(presence, root, "vendor")
	s.add(wholeFile, root, "vendor", "modules.txt")
	for _, dir := range mains {
		file, ok := parseFile(filepath.Join(dir, "go.mod"), modfile.Parse)
		if !ok || file.Module == nil {
			return nil, false
		}
		s.add(wholeFile, dir, "go.mod")
		s.add(wholeFile, dir, "go.sum")
		modules = append(modules, localModule{file.Module.Mod.Path, dir, true})
		replaced(dir, file.Replace)
	}
	return modules, true
}

func parseFile[T any](name string, parse func(string, []byte, modfile.VersionFixer) (*T, error)) (*T, bool) {
	text, err := os.ReadFile(filepath.Clean(name))
	if err != nil {
		return nil, false
	}
	file, err := parse(name, text, nil)
	return file, err == nil
}

// searched returns the folders below which the patterns match any package.
func searched(dir string, query Query, modules []localModule) []string {
	var tops []string
	for _, pattern := range query.Patterns {
		top := ""
		if literal, _, wild := strings.Cut(pattern, "..."); wild {
			top = resolve(dir, filepath.Dir(literal))
			tops = append(tops, top)
		}
		for _, module := range modules {
			if pattern == "work" && module.main || top != "" && textfile.Within(top, module.dir) {
				tops = append(tops, module.dir)
			}
		}
	}
	slices.Sort(tops)
	return slices.Compact(tops)
}

// isFolder reports whether a pattern is a path on disk, and not an import path.
func isFolder(pattern string) bool { return build.IsLocalImport(pattern) || filepath.IsAbs(pattern) }

func resolve(base, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(base, path)
}
