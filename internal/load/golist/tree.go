package golist

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// tree is the file system as the go command sees it: with the unsaved files laid over it.
type tree struct {
	unsaved textfile.Unsaved
	// added holds, by folder and name, the type of each entry that the unsaved files need.
	added map[string]map[string]fs.FileMode
}

// entry is a name in a folder.
type entry struct {
	name string
	mode fs.FileMode // only its type
}

func newTree(unsaved textfile.Unsaved) tree {
	t := tree{unsaved, map[string]map[string]fs.FileMode{}}
	for path := range unsaved {
		mode := fs.FileMode(0)
		for dir := filepath.Dir(path); dir != path; path, dir, mode = dir, filepath.Dir(dir), fs.ModeDir {
			if t.added[dir] == nil {
				t.added[dir] = map[string]fs.FileMode{}
			}
			t.added[dir][filepath.Base(path)] = mode
		}
	}
	return t
}

// entries returns, in order, the entries of a folder whose names the go command does not pass over.
func (t tree) entries(dir string) ([]entry, error) {
	modes := map[string]fs.FileMode{}
	maps.Copy(modes, t.added[dir])
	onDisk, err := os.ReadDir(dir)
	if len(modes) > 0 {
		err = nil
	}
	for _, each := range onDisk {
		modes[each.Name()] = each.Type()
	}
	var entries []entry
	for _, name := range slices.Sorted(maps.Keys(modes)) {
		if !strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "_") {
			entries = append(entries, entry{name, modes[name]})
		}
	}
	return entries, err
}

// walk visits the folders that a /... pattern searches, and those at which it stops for their go.mod.
func (t tree) walk(top string, visit func(dir string)) {
	var descend func(dir string)
	descend = func(dir string) {
		visit(dir)
		entries, _ := t.entries(dir) // the folder's digest has the error
		if dir != top && slices.ContainsFunc(entries, entry.isGoMod) {
			return
		}
		for _, each := range entries {
			switch below := filepath.Join(dir, each.name); {
			case !each.mode.IsDir() || each.name == "testdata":
			case each.name == "vendor":
				visit(below) // a package may have that name, but no pattern matches what is below it
			default:
				descend(below)
			}
		}
	}
	descend(top)
}

func (e entry) isGoMod() bool { return e.name == "go.mod" && e.mode.IsRegular() }
