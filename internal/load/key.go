package load

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/golist"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/memo"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// baseKey covers what is the same for every package: the tool's build, the toolchain, the platform and the tags.
func baseKey(config Config, tool store.Digest, env *golist.Env, plan *plan) store.Digest {
	return store.NewHash(fmt.Sprintf("%q %q", *env, config.Tags)).Digest(tool).Digest(plan.digest).Sum()
}

// contentKey covers the package apart from its imports. Without a cache it only checks that there are settings.
func (s *session) contentKey(n *node, known *memo.Files[store.Digest]) (store.Digest, error) {
	hash := store.NewHash(n.ImportPath, n.Name, n.Dir, fmt.Sprint(n.reported, n.analysed, n.bodies))
	if n.Module != nil {
		hash.Text(n.Module.Path, n.Module.Version, n.Module.GoVersion, n.Module.Sum)
	}
	if n.reported && s.config.Salt != nil && !n.Missing() {
		salt, err := s.config.Salt(n.Dir)
		if err != nil {
			return store.Digest{}, err
		}
		hash.Text(salt)
	}
	names := slices.Concat(n.GoFiles, n.CgoFiles)
	if n.reported {
		names = append(names, n.EmbedFiles...)
	}
	hash.Text(names...)
	if s.store == nil || s.immutable(n) {
		return hash.Sum(), nil
	}
	for _, name := range n.inDir(names) {
		hash.Digest(s.fileKey(name, known))
	}
	return hash.Sum(), nil
}

// confirm is called once a package's files have been read. If they are no longer those that its key stands for,
// whatever the run makes from now on could be stored under the wrong key.
func (s *session) confirm(n *node) {
	if s.store == nil || s.immutable(n) {
		return
	}
	if now, err := s.contentKey(n, nil); err != nil || now != n.content {
		s.store.Freeze()
	}
}

// immutable reports whether a version stands for the package's content: that of a Go release or of a downloaded module.
func (s *session) immutable(n *node) bool {
	if n.Standard {
		return !strings.Contains(s.env.GOVERSION, "devel")
	}
	return !n.own() && s.env.GOMODCACHE != "" && strings.HasPrefix(n.Dir, filepath.Clean(s.env.GOMODCACHE)+string(filepath.Separator))
}

// key covers all that the package's summary depends on, but for the facts that it read.
func (s *session) key(n *node) store.Digest {
	hash := store.NewHash("summary").Digest(s.base).Digest(n.content)
	for _, imported := range n.imports {
		hash.Text(imported.path)
		if imported.to != nil {
			hash.Digest(imported.to.api)
		}
	}
	return hash.Sum()
}

// apiKey covers the exported declarations and the types that they lead to, without their places.
// The export data itself would not do: its bytes depend on how the package's imports were loaded.
func (s *session) apiKey(n *node, pkg *types.Package) store.Digest {
	const local = "\x00" // qualifies the package's own names
	mentioned := map[string]bool{}
	qualify := func(other *types.Package) string {
		if other == pkg {
			return local
		}
		mentioned[other.Path()] = true
		return other.Path()
	}

	hash := store.NewHash("api", n.ImportPath, n.Name).Digest(s.base)
	names := slices.DeleteFunc(pkg.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
	seen := map[string]bool{}
	for i := 0; i < len(names); i++ {
		text := describe(pkg.Scope().Lookup(names[i]), qualify)
		hash.Text(text)
		for _, after := range strings.Split(text, local+".")[1:] {
			name := after[:len(after)-len(strings.TrimLeftFunc(after, inIdentifier))]
			if !token.IsExported(name) && !seen[name] && pkg.Scope().Lookup(name) != nil {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(mentioned)) {
		if other := s.graph.dependency(n, path); other != nil {
			hash.Digest(other.api)
		}
	}
	return hash.Sum()
}

func describe(object types.Object, qualify types.Qualifier) string {
	lines := []string{types.ObjectString(object, qualify)}
	switch object := object.(type) {
	case *types.Const:
		lines = append(lines, object.Val().ExactString())
	case *types.TypeName:
		if named, ok := object.Type().(*types.Named); ok && !object.IsAlias() {
			for method := range named.Methods() {
				lines = append(lines, types.ObjectString(method, qualify))
			}
		}
	}
	return strings.Join(lines, "\n")
}

func inIdentifier(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
