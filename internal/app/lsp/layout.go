package lsp

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
)

// layout says which project a file belongs to, and what the editor calls the file.
type layout struct {
	folders []folder
	// foreign are the folders of the standard library and of downloaded modules, which are read but never edited.
	foreign []string
}

// folder is one that the editor has open.
type folder struct {
	// dir is what the analysis calls it, without symbolic links; shown, what the editor calls it.
	dir, shown string
}

func newLayout(ctx context.Context) layout {
	env, err := golist.Command{Env: []string{"GOTOOLCHAIN=local", "GOWORK=off"}}.ReadEnv(ctx)
	if err != nil {
		return layout{} // each run says what is wrong with the go command
	}
	return layout{foreign: []string{target.Real(env.GOROOT), target.Real(env.GOMODCACHE)}}
}

func (l layout) with(event protocol.WorkspaceFoldersChangeEvent) layout {
	l.folders = slices.DeleteFunc(slices.Clone(l.folders), func(open folder) bool {
		return slices.ContainsFunc(event.Removed, func(removed protocol.WorkspaceFolder) bool { return pathOf(removed.URI) == open.shown })
	})
	for _, added := range event.Added {
		if path := pathOf(added.URI); path != "" {
			l.folders = append(l.folders, folder{target.Real(path), path})
		}
	}
	return l
}

// pathOf returns "" for what is not a file, such as a buffer with no name.
func pathOf(location uri.URI) string {
	if !location.IsFile() {
		return ""
	}
	return filepath.Clean(location.FsPath())
}

// fileName returns the analysis's name for a document, which need not exist, and nor need its folder.
func fileName(location uri.URI) string {
	path := pathOf(location)
	for dir := filepath.Dir(path); path != "" && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			return filepath.Join(resolved, path[len(dir):])
		}
	}
	return path
}

func (s state) uriOf(name string) uri.URI {
	if doc, ok := s.documents[name]; ok {
		return doc.uri
	}
	if in := s.layout.folderOf(name); in != nil {
		return uri.File(filepath.Join(in.shown, name[len(in.dir):]))
	}
	return uri.File(name)
}

// folderOf returns the outermost open folder that holds the path, or nil.
func (l layout) folderOf(path string) (outermost *folder) {
	for i, open := range l.folders {
		if within(open.dir, path) && (outermost == nil || len(open.dir) < len(outermost.dir)) {
			outermost = &l.folders[i]
		}
	}
	return outermost
}

func (l layout) isForeign(path string) bool {
	return slices.ContainsFunc(l.foreign, func(dir string) bool { return within(dir, path) })
}

func (l layout) editable(name string) bool { return filepath.Ext(name) == ".go" && !l.isForeign(name) }

// roots returns the projects that are checked before any file is opened: those of the folders that are modules.
func (l layout) roots() []string {
	var roots []string
	for _, open := range l.folders {
		if has(open.dir, "go.mod") || has(open.dir, "go.work") {
			roots = append(roots, l.rootOf(open.dir))
		}
	}
	return roots
}

// rootOf returns the folder in which the command's `./...` would check dir, or "" if there is none. It is the folder
// of the module or, within what the editor has open, that of the outermost repository, workspace or module around it.
func (l layout) rootOf(dir string) (root string) {
	if l.isForeign(dir) {
		return ""
	}
	open := l.folderOf(dir)
	for ; root == "" || open != nil && within(open.dir, dir); dir = filepath.Dir(dir) {
		if has(dir, "go.mod") || has(dir, "go.work") || root != "" && has(dir, ".git") {
			root = dir
		}
		if dir == filepath.Dir(dir) || root != "" && target.Ignored(filepath.Base(dir)) {
			break
		}
	}
	return root
}

func has(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

func within(top, path string) bool {
	return path == top || strings.HasPrefix(path, strings.TrimSuffix(top, string(filepath.Separator))+string(filepath.Separator))
}
