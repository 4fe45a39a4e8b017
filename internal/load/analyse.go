package load

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/codec"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/store"
)

// plan says which analyzers run, each after those that it requires, and how their output is encoded.
type plan struct {
	onReported     []*analysis.Analyzer // the last is the caller's
	onDependencies []*analysis.Analyzer

	results   *codec.Codec
	factKinds []factKind
	digest    store.Digest
}

type factKind struct {
	pointer reflect.Type
	codec   *codec.Codec
}

func newPlan(top *analysis.Analyzer) (*plan, error) {
	if err := analysis.Validate([]*analysis.Analyzer{top}); err != nil {
		return nil, err
	}
	p := &plan{onReported: withRequired(nil, top)}
	hash := store.NewHash()
	var failure error
	codecFor := func(pointer reflect.Type) *codec.Codec {
		made, err := codec.New(pointer.Elem())
		failure = cmp.Or(failure, err)
		hash.Text(pointer.String())
		return made
	}
	p.results = codecFor(top.ResultType)
	for _, analyzer := range p.onReported {
		hash.Text(analyzer.Name)
		for _, fact := range analyzer.FactTypes {
			p.onDependencies = withRequired(p.onDependencies, analyzer)
			p.factKinds = append(p.factKinds, factKind{reflect.TypeOf(fact), codecFor(reflect.TypeOf(fact))})
		}
	}
	p.digest = hash.Sum()
	return p, failure
}

func withRequired(list []*analysis.Analyzer, analyzer *analysis.Analyzer) []*analysis.Analyzer {
	if slices.Contains(list, analyzer) {
		return list
	}
	for _, required := range analyzer.Requires {
		list = withRequired(list, required)
	}
	return append(list, analyzer)
}

// analyse runs the analyzers on a package. Diagnostics are dropped: the caller's analyzer puts findings in its result.
func (s *session) analyse(n *node, u unit) (made *summary, err error) {
	running := "the runner"
	defer func() {
		if cause := recover(); cause != nil {
			made, err = nil, fmt.Errorf("internal error in %s: %v", running, cause)
			// The type checker lets pass what follows from an invalid type, and no analyzer expects that.
			if missing := n.unloadable(map[*node]bool{}); missing != nil {
				err = fmt.Errorf("not analysed, as its types depend on %s, which does not load", missing.path)
			}
		}
	}()
	analyzers := s.plan.onDependencies
	if n.reported {
		analyzers = s.plan.onReported
	}
	facts := newFactSet(s, n, u.pkg)
	results := map[*analysis.Analyzer]any{}
	for _, analyzer := range analyzers {
		running = analyzer.Name
		pass := s.newPass(n, u, analyzer)
		facts.serve(pass)
		for _, required := range analyzer.Requires {
			pass.ResultOf[required] = results[required]
		}
		if results[analyzer], err = analyzer.Run(pass); err != nil {
			return nil, err
		}
		if facts.err != nil {
			return nil, fmt.Errorf("internal error in %s: %w", running, facts.err)
		}
	}
	made = &summary{Facts: facts.table(), Reads: facts.reads()}
	if n.reported {
		made.Result = s.plan.results.Encode(results[s.config.Analyzer])
	}
	return made, nil
}

func (s *session) newPass(n *node, u unit, analyzer *analysis.Analyzer) *analysis.Pass {
	module := &analysis.Module{}
	if m := n.Module; m != nil {
		module = &analysis.Module{Path: m.Path, Version: m.Version, GoVersion: m.GoVersion, Main: m.Main, Dir: m.Dir, GoMod: m.GoMod}
	}
	return &analysis.Pass{
		Analyzer:   analyzer,
		Fset:       s.fset,
		Files:      u.files,
		Pkg:        u.pkg,
		TypesInfo:  u.info,
		TypesSizes: s.sizes(),
		Module:     module,
		ResultOf:   map[*analysis.Analyzer]any{},
		Report:     func(analysis.Diagnostic) {},
		ReadFile: func(name string) ([]byte, error) {
			if !slices.Contains(n.sourceFiles(), name) {
				return nil, fmt.Errorf("%s is no Go file of %s", name, n.path)
			}
			return s.config.Unsaved.ReadFile(name)
		},
	}
}
