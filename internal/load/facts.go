package load

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/objectpath"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// factTable holds a package's facts in the order of their subjects. Facts are found by name, not by object,
// so it does not matter whether an importer's types came from source or from the cache.
type factTable []subjectFacts

// subjectFacts are the facts about one subject: Name, Type.Method, or one of the two constants below.
type subjectFacts struct {
	Subject string
	Digest  uint64
	Facts   []encodedFact
}

const (
	packageSubject = "(package)"
	// memberSubject stands for all fields and the methods of unnamed interfaces, which only an object path can tell apart.
	memberSubject = "(member)"
)

type encodedFact struct {
	Kind   int // in plan.factKinds
	Member objectpath.Path
	Data   []byte
}

func (t factTable) about(subject string) subjectFacts {
	i, found := slices.BinarySearchFunc(t, subject, func(f subjectFacts, subject string) int { return strings.Compare(f.Subject, subject) })
	if !found {
		return subjectFacts{}
	}
	return t[i]
}

// factReads records what an analysis asked about one other package, and the digest of each answer, even an empty one.
type factReads struct {
	Path     string
	Subjects []string
	Digests  []uint64
}

// stillHold reports whether an analysis would get the same answers today.
func (s *session) stillHold(n *node, reads []factReads) bool {
	for _, read := range reads {
		from := s.graph.dependency(n, read.Path)
		if from == nil {
			return false
		}
		for i, subject := range read.Subjects {
			if from.facts.about(subject).Digest != read.Digests[i] {
				return false
			}
		}
	}
	return true
}

// factSet serves the facts of one package's analysis.
type factSet struct {
	session *session
	node    *node
	pkg     *types.Package

	own  map[factKey]analysis.Fact
	read map[*node]map[string]uint64
	err  error // the first misuse
}

type factKey struct {
	object types.Object // nil for the package
	kind   int
}

func newFactSet(s *session, n *node, pkg *types.Package) *factSet {
	return &factSet{session: s, node: n, pkg: pkg, own: map[factKey]analysis.Fact{}, read: map[*node]map[string]uint64{}}
}

func (f *factSet) serve(pass *analysis.Pass) {
	pass.ImportObjectFact = func(object types.Object, fact analysis.Fact) bool { return f.get(object.Pkg(), object, fact) }
	pass.ImportPackageFact = func(pkg *types.Package, fact analysis.Fact) bool { return f.get(pkg, nil, fact) }
	pass.ExportPackageFact = func(fact analysis.Fact) { f.own[factKey{nil, f.kindOf(fact)}] = fact }
	pass.ExportObjectFact = func(object types.Object, fact analysis.Fact) {
		if object.Pkg() != f.pkg {
			f.misused(fmt.Errorf("a fact about %s, which belongs to another package", object))
		}
		f.own[factKey{object, f.kindOf(fact)}] = fact
	}
	unlisted := errors.New("facts cannot be listed, because the cache records which ones are read")
	pass.AllObjectFacts = func() []analysis.ObjectFact { f.misused(unlisted); return nil }
	pass.AllPackageFacts = func() []analysis.PackageFact { f.misused(unlisted); return nil }
}

func (f *factSet) misused(err error) { f.err = cmp.Or(f.err, err) }

func (f *factSet) kindOf(fact analysis.Fact) int {
	kind := slices.IndexFunc(f.session.plan.factKinds, func(k factKind) bool { return k.pointer == reflect.TypeOf(fact) })
	if kind < 0 {
		f.misused(fmt.Errorf("no analyzer declares the fact %T", fact))
	}
	return kind
}

func (f *factSet) get(pkg *types.Package, object types.Object, into analysis.Fact) bool {
	kind := f.kindOf(into)
	if pkg == f.pkg {
		fact, ok := f.own[factKey{object, kind}]
		if ok {
			reflect.ValueOf(into).Elem().Set(reflect.ValueOf(fact).Elem())
		}
		return ok
	}
	subject := subjectName(object)
	if pkg == nil || subject == "" {
		return false
	}
	from := f.session.graph.dependency(f.node, pkg.Path())
	if from == nil || from.Standard {
		return false
	}
	about := from.facts.about(subject)
	if f.read[from] == nil {
		f.read[from] = map[string]uint64{}
	}
	f.read[from][subject] = about.Digest
	for _, fact := range about.Facts {
		if fact.Kind == kind && (subject != memberSubject || isMember(object, fact.Member)) {
			f.misused(f.session.plan.factKinds[kind].codec.Decode(fact.Data, into))
			return true
		}
	}
	return false
}

func isMember(object types.Object, path objectpath.Path) bool {
	found, err := objectpath.Object(object.Pkg(), path)
	return err == nil && found == object
}

// subjectName returns "" for an object that no importer can refer to, or that is an instance of a generic one.
func subjectName(object types.Object) string {
	switch {
	case object == nil:
		return packageSubject
	case object.Pkg() == nil:
		return ""
	case object.Parent() == object.Pkg().Scope():
		if _, isType := object.(*types.TypeName); isType || object.Exported() {
			return object.Name()
		}
		return ""
	}
	switch object := object.(type) {
	case *types.Var:
		if object.IsField() && object.Origin() == object {
			return memberSubject
		}
	case *types.Func:
		if receiver := object.Signature().Recv(); receiver != nil && object.Origin() == object {
			return methodSubject(types.Unalias(receiver.Type()), object.Name())
		}
	}
	return ""
}

func methodSubject(receiver types.Type, method string) string {
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	named, ok := receiver.(*types.Named)
	if !ok {
		return memberSubject
	}
	if name := named.Obj(); name.Parent() == name.Pkg().Scope() {
		return name.Name() + "." + method
	}
	return ""
}

// table encodes the facts that an importer could ask for.
func (f *factSet) table() factTable {
	var paths objectpath.Encoder
	bySubject := map[string][]encodedFact{}
	for key, fact := range f.own {
		subject := subjectName(key.object)
		if subject == "" {
			continue
		}
		encoded := encodedFact{Kind: key.kind, Data: f.session.plan.factKinds[key.kind].codec.Encode(fact)}
		if subject == memberSubject {
			var err error
			if encoded.Member, err = paths.For(key.object); err != nil {
				continue // a member of a local type
			}
		}
		bySubject[subject] = append(bySubject[subject], encoded)
	}
	var table factTable
	for _, subject := range slices.Sorted(maps.Keys(bySubject)) {
		facts := bySubject[subject]
		slices.SortFunc(facts, func(a, b encodedFact) int {
			return cmp.Or(cmp.Compare(a.Member, b.Member), cmp.Compare(a.Kind, b.Kind))
		})
		hash := store.NewHash()
		for _, fact := range facts {
			hash.Text(strconv.Itoa(fact.Kind), string(fact.Member)).Bytes(fact.Data)
		}
		sum := hash.Sum()
		table = append(table, subjectFacts{subject, binary.BigEndian.Uint64(sum[:]), facts})
	}
	return table
}

func (f *factSet) reads() []factReads {
	var reads []factReads
	for from, digests := range f.read {
		read := factReads{Path: from.path, Subjects: slices.Sorted(maps.Keys(digests))}
		for _, subject := range read.Subjects {
			read.Digests = append(read.Digests, digests[subject])
		}
		reads = append(reads, read)
	}
	slices.SortFunc(reads, func(a, b factReads) int { return strings.Compare(a.Path, b.Path) })
	return reads
}
