package extract

import (
	"fmt"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// InView is for drivers that see one package at a time. It extracts the package, and gathers through facts the
// packages that its errors can come from. Its result is a *Seen.
var InView = &analysis.Analyzer{
	Name:       "inview",
	Doc:        "reduce a package to plain data, and hand it on to importers",
	Requires:   []*analysis.Analyzer{Services},
	Run:        func(pass *analysis.Pass) (any, error) { return gather(pass), nil },
	ResultType: reflect.TypeFor[*Seen](),
	FactTypes:  []analysis.Fact{new(Seen)},
}

// Seen is a package and those behind it. As a fact it holds them all, since go vet passes it to direct importers only.
type Seen struct {
	Packages []*ir.Package
	// Reaching lists the packages that import a status package, directly or not.
	Reaching []string
}

// AFact implements analysis.Fact.
func (*Seen) AFact() {}

func (s *Seen) String() string { return fmt.Sprintf("%d packages", len(s.Packages)) }

// NeedsBodies reports whether InView reads the function bodies of a package with these direct imports.
// A driver may leave out all other bodies, and those of files for which IsStub holds.
func NeedsBodies(path string, own bool, imports []string) bool {
	return own || !rpc.IsModelled(path) && slices.ContainsFunc(imports, rpc.MakesStatus)
}

func gather(pass *analysis.Pass) *Seen {
	from, seen := wholeSource(pass), &Seen{}
	if !from.Own && !from.Imported.Reaches {
		return seen
	}
	if from.Imported.Reaches {
		seen.Reaching = []string{pass.Pkg.Path()}
	}
	if NeedsBodies(pass.Pkg.Path(), from.Own, importPaths(pass.Pkg)) {
		seen.Packages = []*ir.Package{Package(from)}
	}
	for _, imported := range pass.Pkg.Imports() {
		var fact Seen
		pass.ImportPackageFact(imported, &fact)
		seen.Reaching = append(seen.Reaching, fact.Reaching...)
		for _, pkg := range fact.Packages {
			if !slices.ContainsFunc(seen.Packages, func(have *ir.Package) bool { return have.Path == pkg.Path }) {
				seen.Packages = append(seen.Packages, pkg)
			}
		}
	}
	slices.Sort(seen.Reaching)
	seen.Reaching = slices.Compact(seen.Reaching)
	pass.ExportPackageFact(&Seen{Packages: needed(seen.Packages, pass.Pkg.Path()), Reaching: seen.Reaching})
	return seen
}

// needed keeps what an importer's errors can come from: the package itself, and those whose errors, codes and
// functions it takes, and so on.
func needed(packages []*ir.Package, path string) (kept []*ir.Package) {
	wanted := map[string]bool{path: true}
	for grew := true; grew; {
		grew = false
		for _, pkg := range packages {
			if !wanted[pkg.Path] || slices.Contains(kept, pkg) {
				continue
			}
			kept, grew = append(kept, pkg), true
			for _, fn := range pkg.Funcs {
				for site := range fn.Sites {
					if instr := site.Instr(); instr.Op >= ir.Global && instr.Name != "" && bringsErrors(site) {
						wanted[rpc.PackageOf(instr.Name)] = true
					}
				}
			}
		}
	}
	return kept
}

func bringsErrors(site ir.Site) bool {
	switch instr := site.Instr(); instr.Op {
	case ir.Call:
		last := site.Result(max(int(instr.Results), 1) - 1).Instr().Sort
		return last.Decisive() || last == ir.Function || last == ir.Bool && site.Subject() != ir.None
	case ir.Global, ir.Box:
		return instr.Sort.Decisive()
	default:
		return instr.Op == ir.Closure
	}
}
