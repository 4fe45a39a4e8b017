package load

import (
	"go/build"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/textfile"
)

// adoptUnlisted makes roots of the packages that lie below a /... pattern and are built into the program, though the go
// command does not match them: those behind a symbolic link, or in a folder such as _gen. What only tests import stays out.
func (g *graph) adoptUnlisted(config Config) {
	built := map[*node]bool{}
	for _, n := range slices.Backward(g.nodes) {
		if n.ForTest != "" || len(n.Match) == 0 && !built[n] {
			continue
		}
		for _, imported := range n.imports {
			built[imported.to] = true
		}
		if !n.root && n.Module != nil && n.Module.Main {
			n.root = slices.ContainsFunc(config.Patterns, func(pattern string) bool { return n.below(config.Dir, pattern) })
		}
	}
}

// below reports whether the pattern, as read in dir, names a tree that holds the package.
func (n *node) below(dir, pattern string) bool {
	top, isTree := strings.CutSuffix(pattern, "/...")
	if !isTree || !build.IsLocalImport(top) {
		return isTree && strings.HasPrefix(n.path, top+"/")
	}
	return textfile.Within(filepath.Join(dir, top), n.Dir)
}
