package load

import (
	"maps"
	"reflect"
	"slices"
	"strconv"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/extract"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/codec"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Dependencies reads the packages of a finished run that the analysis turns out to need.
type Dependencies struct {
	session *session
	// all covers every package of the run.
	all func() store.Digest
}

func newDependencies(s *session) *Dependencies {
	return &Dependencies{s, sync.OnceValue(func() store.Digest {
		hash := store.NewHash("module")
		for _, id := range slices.Sorted(maps.Keys(s.graph.byID)) {
			hash.Text(id, strconv.FormatBool(s.graph.byID[id].broken)).Digest(s.key(s.graph.byID[id]))
		}
		return hash.Sum()
	})}
}

// Remember returns the answer to a question about all the packages of a run, from the cache if none has changed.
// The answer is plain data, and the question names all else that it depends on.
func Remember[T any](d *Dependencies, answer func() T, question ...string) T {
	encoding, err := codec.New(reflect.TypeFor[T]())
	if err != nil || d.session.store == nil {
		return answer()
	}
	key := store.NewHash(question...).Digest(d.all()).Sum()
	var known T
	if data, ok := d.session.store.Get(key); ok && encoding.Decode(data, &known) == nil {
		return known
	}
	known = answer()
	if !d.session.cancelled() { // a cancelled run reads no more dependencies
		d.session.store.Put(key, encoding.Encode(&known))
	}
	return known
}

// Reaches reports whether a package imports a status package, directly or not.
func (d *Dependencies) Reaches(path string) bool {
	n := d.session.graph.byID[path]
	return rpc.MakesStatus(path) || n != nil && (n.reaches || n.own())
}

// Imports returns the paths that a package imports.
func (d *Dependencies) Imports(path string) (paths []string) {
	if n := d.session.graph.byID[path]; n != nil {
		for _, imported := range n.imports {
			paths = append(paths, imported.path)
		}
	}
	return paths
}

// Read returns the plain data of a dependency, from the cache if it is there. It is nil for one that does not compile.
func (d *Dependencies) Read(path string) *ir.Package {
	s, n := d.session, d.session.graph.byID[path]
	encoding, err := codec.New(reflect.TypeFor[ir.Package]())
	if n == nil || n.own() || n.broken || err != nil {
		return nil
	}
	key, pkg := store.NewHash("code").Digest(s.key(n)).Sum(), &ir.Package{}
	if data, ok := s.store.Get(key); ok && encoding.Decode(data, pkg) == nil {
		return pkg
	}
	if pkg = s.extract(n); pkg != nil && s.store != nil {
		s.store.Put(key, encoding.Encode(pkg))
	}
	return pkg
}

func (s *session) extract(n *node) (pkg *ir.Package) {
	imports := s.importsOf(n)
	s.onCore(func() {
		defer s.confirm(n)
		defer func() { _ = recover() }() // SSA is not made for types that did not load; the package stays unread
		unit, errs := s.check(n, imports, true)
		defer s.forget(unit.files)
		if len(errs) == 0 {
			pkg = extract.Package(extract.Source{Fset: s.fset, Files: unit.files, Pkg: unit.pkg, Info: unit.info})
		}
	})
	return pkg
}
