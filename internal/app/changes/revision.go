package changes

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
)

// Revision is a commit of the repository around a folder.
type Revision struct {
	top string
	// commit is empty for the HEAD of a repository that has no commit yet.
	commit string
}

// Find resolves the name of a revision.
func Find(ctx context.Context, dir, name string) (Revision, error) {
	top, err := git(ctx, dir, "rev-parse", "--show-toplevel")
	if err != nil {
		return Revision{}, err
	}
	commit, err := git(ctx, top, "rev-parse", "--verify", "--quiet", "--end-of-options", name+"^{commit}")
	if err != nil && name != "HEAD" {
		return Revision{}, fmt.Errorf("git knows no revision %q; in a shallow clone, fetch it first", name)
	}
	return Revision{target.Real(filepath.FromSlash(top)), commit}, nil
}

// Differs reports whether any tracked file is not as it was.
func (r Revision) Differs(ctx context.Context) bool {
	if r.commit == "" {
		return true
	}
	_, err := git(ctx, r.top, "diff", "--quiet", "--no-ext-diff", r.commit, "--")
	return err != nil
}

// Untracked returns the absolute names of the files that git neither tracks nor ignores.
func (r Revision) Untracked(ctx context.Context) ([]string, error) {
	names, err := r.list(ctx, nil, "--others", "--exclude-standard")
	for i, name := range names {
		names[i] = filepath.Join(r.top, name)
	}
	return names, err
}

func (r Revision) list(ctx context.Context, env []string, args ...string) ([]string, error) {
	out, err := gitWith(ctx, r.top, env, append([]string{"ls-files", "-z"}, args...)...)
	return strings.FieldsFunc(out, func(r rune) bool { return r == 0 }), err
}

// Visit writes the revision's files to a folder of their own, and calls use with a function that gives a path's name there.
// It changes nothing in the repository, and removes the folder afterwards. Only if cached does that lie in our cache.
func (r Revision) Visit(ctx context.Context, cached bool, use func(there func(path string) string)) error {
	scratch, release, err := r.scratch(cached)
	if err != nil {
		return err
	}
	defer release()
	root := filepath.Join(scratch, "tree")
	mirrored := func(path string) string { return filepath.Join(root, path[len(filepath.VolumeName(path)):]) }
	if err := os.MkdirAll(mirrored(r.top), 0o700); err != nil {
		return err
	}
	if r.commit != "" {
		if err := r.checkOut(ctx, filepath.Join(scratch, "index"), mirrored(r.top)); err != nil {
			return err
		}
		if err := r.copyIgnored(ctx, mirrored(r.top)); err != nil {
			return err
		}
	}
	// A replace directive, a go.work or the settings may reach outside the repository.
	for dir := r.top; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		siblings, _ := os.ReadDir(filepath.Dir(dir))
		for _, sibling := range siblings {
			name := filepath.Join(filepath.Dir(dir), sibling.Name())
			_ = os.Symlink(name, mirrored(name)) // where a link is needed and missing, the analysis says so
		}
	}
	use(func(path string) string {
		if below, err := filepath.Rel(r.top, path); err != nil || !filepath.IsLocal(below) {
			return path
		}
		return mirrored(path)
	})
	return nil
}

// scratch returns an empty folder. Our cache is keyed on folders, so it is the same one for a repository each time, if it can be.
func (r Revision) scratch(cached bool) (dir string, release func(), err error) {
	if cached && store.Dir() != "" {
		dir = filepath.Join(target.Real(store.Dir()), fmt.Sprintf("_revision-%.6x", store.NewHash(r.top).Sum()))
		if unlock, err := lockedfile.MutexAt(dir + ".lock").Lock(); err == nil {
			if errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o700)) == nil {
				return dir, func() { _ = os.RemoveAll(dir); unlock() }, nil
			}
			unlock()
		}
	}
	dir, err = os.MkdirTemp("", "grpcstatuslint-")
	return target.Real(dir), func() { _ = os.RemoveAll(dir) }, err
}

// checkOut goes through an index of its own: git archive leaves out files, and git worktree runs hooks.
// A submodule is taken as it is now.
func (r Revision) checkOut(ctx context.Context, index, to string) error {
	env := []string{"GIT_INDEX_FILE=" + index, "GIT_LFS_SKIP_SMUDGE=1"}
	for _, args := range [][]string{{"read-tree", r.commit}, {"checkout-index", "--all", "--prefix=" + filepath.ToSlash(to) + "/"}} {
		plain := []string{"-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false", "-c", "core.hooksPath=" + index + ".none"}
		if _, err := gitWith(ctx, r.top, env, append(plain, args...)...); err != nil {
			return err
		}
	}
	entries, err := r.list(ctx, env, "--stage")
	for _, entry := range entries {
		if _, name, _ := strings.Cut(entry, "\t"); strings.HasPrefix(entry, "160000 ") && os.Remove(filepath.Join(to, name)) == nil {
			_ = os.Symlink(filepath.Join(r.top, name), filepath.Join(to, name))
		}
	}
	return err
}

// copyIgnored adds what a build needs and no revision has: generated code, a vendor folder, a go.work.
func (r Revision) copyIgnored(ctx context.Context, to string) error {
	names, err := r.list(ctx, nil, "--others", "--ignored", "--exclude-standard", "--",
		"*.go", "*go.mod", "*go.sum", "*go.work", "*go.work.sum", "*modules.txt", "*.grpcstatuslint.y*ml")
	if err != nil {
		return err
	}
	for _, name := range names {
		folders := strings.Split(name, "/")
		if slices.ContainsFunc(folders[:len(folders)-1], func(folder string) bool { return folder != "vendor" && target.Ignored(folder) }) {
			continue
		}
		copied := filepath.Join(to, name)
		text, err := os.ReadFile(filepath.Join(r.top, name))
		if _, tracked := os.Lstat(copied); err != nil || !errors.Is(tracked, fs.ErrNotExist) || !isPlain(to, filepath.Dir(copied)) {
			continue
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(copied), 0o700), os.WriteFile(copied, text, 0o600)); err != nil {
			return err
		}
	}
	return nil
}

// isPlain reports whether no symbolic link lies between top and dir, through which a write could leave top.
func isPlain(top, dir string) bool {
	for ; len(dir) > len(top); dir = filepath.Dir(dir) {
		if info, err := os.Lstat(dir); err == nil && !info.IsDir() {
			return false
		}
	}
	return true
}
