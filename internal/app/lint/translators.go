package lint

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/declared"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/suggest"
)

// CheckTranslators returns an error for each translator, sentinel and error type in the settings that names nothing.
// A misspelt one would silence findings, or fail to, with no sign of it.
func (a *Analysis) CheckTranslators(ctx context.Context) []error {
	askedIn := map[string]string{} // by name, the folder of a package whose settings have it
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			for _, translator := range pkg.settings.Translators {
				for _, name := range append([]string{translator.Name}, translator.Handles...) {
					askedIn[name] = cmp.Or(askedIn[name], pkg.dir)
				}
			}
		}
	}
	if len(askedIn) == 0 {
		return nil
	}
	var paths []string
	for name := range askedIn {
		for _, reading := range readingsOf(name) {
			paths = append(paths, reading.pkg)
		}
	}
	folders := a.find(ctx, paths)
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(askedIn)) {
		file := a.options.Overlay.Config
		if file == "" {
			file, _ = settings.Nearest(askedIn[name]) // it has been read
		}
		folderOf := func(pkg string) string {
			if folders[pkg] != "" || file == "" {
				return folders[pkg]
			}
			return folderBelow(filepath.Dir(file), pkg)
		}
		if why := a.lookUp(name, folderOf); why != "" && ctx.Err() == nil {
			errs = append(errs, fmt.Errorf("translators: %q names nothing: %s", name, why))
		}
	}
	return errs
}

// reading is one way to split a name, as an import path may end in a dot and a word: gopkg.in/yaml.v3.TypeError.
type reading struct{ pkg, member string }

func readingsOf(name string) (readings []reading) {
	// A function literal, or an instance of a generic, exists if its declaration does.
	if end := strings.IndexAny(name, "$["); end >= 0 {
		name = name[:end]
	}
	name = strings.TrimPrefix(name, "*")
	for i := strings.LastIndex(name, "/") + 1; i < len(name); i++ {
		if name[i] == '.' {
			readings = append(readings, reading{name[:i], name[i+1:]})
		}
	}
	return readings
}

// lookUp says why the name stands for nothing, or returns "".
func (a *Analysis) lookUp(name string, folderOf func(pkg string) string) (why string) {
	readings := readingsOf(name)
	if len(readings) == 0 {
		return "write it as import/path.Name"
	}
	why = "there is no package " + readings[0].pkg
	for _, reading := range readings {
		folder := folderOf(reading.pkg)
		if folder == "" {
			continue
		}
		names := declared.In(folder, a.options.Unsaved)
		if names.MayHave(reading.member) {
			return ""
		}
		why = "package " + reading.pkg + " declares no " + reading.member
		if nearest := suggest.Nearest(reading.member, slices.Sorted(maps.Keys(names))); nearest != "" && suggest.Distance(reading.member, nearest) <= 2 {
			why += fmt.Sprintf("; did you mean %q?", nearest)
		}
	}
	return why
}

// find returns the folders of those packages that any of the run's modules could import.
func (a *Analysis) find(ctx context.Context, paths []string) map[string]string {
	folders := map[string]string{}
	for _, load := range a.targets.Loads {
		for _, unit := range append([]*target.Load{load}, load.Parts...) {
			found, _ := golist.Command{Dir: unit.Dir, Env: unit.Env()}.Find(ctx, paths) // a module that does not load is a problem already
			maps.Copy(folders, found)
		}
	}
	return folders
}

// folderBelow looks for a package in the modules below a settings file, which may serve more of them than this run loads.
func folderBelow(top, pkg string) (folder string) {
	_ = filepath.WalkDir(top, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && name != top && target.Ignored(entry.Name()):
			return fs.SkipDir
		case entry.Name() == "go.mod":
			if rest, ok := strings.CutPrefix(pkg+"/", path.Dir(target.PathOf(name))+"/"); ok {
				if dir := filepath.Join(filepath.Dir(name), rest); len(declared.In(dir, nil)) > 0 {
					folder = dir
					return fs.SkipAll
				}
			}
		}
		return nil
	})
	return folder
}
