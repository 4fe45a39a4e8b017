package target

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"go/version"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// member is a module that is loaded on its own, as no go.work uses it.
type member struct {
	load *Load
	file *modfile.File
}

// Join makes one load of the modules that replace directives join, as a go.work would, and keeps the others.
func (s *Set) Join(loads []*Load) []*Load {
	if len(loads) < 2 {
		return loads
	}
	var groups [][]member
	for _, load := range loads {
		next, ok := memberOf(load)
		if !ok {
			continue
		}
		var joined []member
		groups = slices.DeleteFunc(groups, func(group []member) bool {
			related := slices.ContainsFunc(group, func(m member) bool { return m.replaces(next) || next.replaces(m) })
			if related {
				joined = append(joined, group...)
			}
			return related
		})
		groups = append(groups, append(joined, next))
	}
	loads = slices.Clone(loads)
	for _, group := range groups {
		if len(group) > 1 {
			whole := s.loadOf(group)
			loads[slices.Index(loads, whole.Parts[0])] = whole
			loads = slices.DeleteFunc(loads, func(load *Load) bool { return slices.Contains(whole.Parts, load) })
		}
	}
	return loads
}

func memberOf(load *Load) (member, bool) {
	if load.ByPath || !load.Outside && workspaceFile(load.Dir) != "" {
		return member{}, false
	}
	name := filepath.Join(load.Dir, "go.mod")
	text, _ := os.ReadFile(name) // the go command reports a go.mod that is wrong
	file, err := modfile.Parse(name, text, nil)
	return member{load, file}, err == nil && file.Module != nil
}

// replaces reports whether m builds with the other's folder in the place of that module.
func (m member) replaces(other member) bool {
	return slices.ContainsFunc(m.file.Replace, func(r *modfile.Replace) bool {
		return r.Old.Path == other.file.Module.Mod.Path && m.replacement(r) == other.load.Dir
	})
}

// replacement returns the right side of a directive: a module's path, or an absolute folder.
func (m member) replacement(r *modfile.Replace) string {
	switch path := filepath.FromSlash(r.New.Path); {
	case r.New.Version != "":
		return r.New.Path
	case filepath.IsAbs(path):
		return Real(path)
	default:
		return Real(filepath.Join(m.load.Dir, path))
	}
}

func (s *Set) loadOf(group []member) *Load {
	whole := &Load{Dir: group[0].load.Dir, members: group, goFlags: s.goFlags}
	for _, m := range group {
		whole.Parts = append(whole.Parts, m.load)
		for _, pattern := range m.load.Patterns {
			whole.Patterns = append(whole.Patterns, localPattern(whole.Dir, filepath.Join(m.load.Dir, pattern)))
		}
	}
	return whole
}

// Path returns the module path of one of a load's Parts.
func (l *Load) Path() string { return modulePath(filepath.Join(l.Dir, "go.mod")) }

// Holds reports whether a folder belongs to the module of one of a load's Parts, and not to one nested in it.
func (l *Load) Holds(dir string) bool {
	return textfile.Above(dir, "go.mod") == filepath.Join(l.Dir, "go.mod")
}

// localPattern writes an absolute path as the go command takes it in dir.
func localPattern(dir, path string) string {
	pattern, err := filepath.Rel(dir, path)
	if err != nil {
		return path // it is on another volume
	}
	if pattern = filepath.ToSlash(pattern); !build.IsLocalImport(pattern) {
		pattern = "./" + pattern
	}
	return pattern
}

// InWorkspace calls use while a temporary go.work joins the load's Parts, and Env names it.
func (l *Load) InWorkspace(ctx context.Context, use func() error) error {
	text, err := workspaceOf(l.members)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "grpcstatuslint-")
	if err != nil {
		return err
	}
	remove := func() { _ = os.RemoveAll(dir) }
	defer remove()
	defer context.AfterFunc(ctx, remove)() // an interrupted process may end before use does
	l.workspace = filepath.Join(dir, "go.work")
	if err := os.WriteFile(l.workspace, text, 0o600); err != nil {
		return err
	}
	return use()
}

// Env returns the variables that the go command needs for this load, as NAME=value.
func (l *Load) Env() []string {
	switch {
	case l.workspace != "":
		// A workspace refuses -mod=mod, and the last -mod counts.
		return []string{"GOWORK=" + l.workspace, "GOFLAGS=" + l.goFlags + " -mod=readonly"}
	case l.Outside:
		return []string{"GOWORK=off"}
	}
	return nil
}

// workspaceOf repeats the members' replace directives, since the go command leaves it to a go.work to settle their conflicts.
func workspaceOf(members []member) ([]byte, error) {
	work := &modfile.WorkFile{Syntax: &modfile.FileSyntax{}}
	release, settled := "1.18", map[string]bool{}
	var errs []error
	for _, m := range members {
		if _, err := os.Stat(filepath.Join(m.load.Dir, "vendor", "modules.txt")); err == nil {
			return nil, fmt.Errorf("%s vendors its dependencies", m.file.Module.Mod.Path)
		}
		if m.file.Go != nil && version.Compare("go"+m.file.Go.Version, "go"+release) > 0 {
			release = m.file.Go.Version
		}
		settled[m.file.Module.Mod.Path] = true
		errs = append(errs, work.AddUse(m.load.Dir, ""))
	}
	for _, m := range members {
		for _, r := range m.file.Replace {
			if !settled[r.Old.Path] && !settled[r.Old.String()] {
				settled[r.Old.String()] = true
				errs = append(errs, work.AddReplace(r.Old.Path, r.Old.Version, m.replacement(r), r.New.Version))
			}
		}
	}
	errs = append(errs, work.AddGoStmt(release))
	work.Cleanup()
	return modfile.Format(work.Syntax), errors.Join(errs...)
}
