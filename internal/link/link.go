// Package link joins the analyses of a whole module and judges its packages again.
package link

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Module is the joined knowledge of a module or workspace.
type Module struct{ world *view.World }

// Join links the user's own packages. Test variants may be among them: nothing in a test file wires the module.
func Join(packages []*flow.Package) *Module { return &Module{view.Join(packages)} }

// Judge returns the findings that replace the package's own flow findings.
func (m *Module) Judge(definitions []rule.Definition, pkg *flow.Package, with *settings.Effective) []report.Finding {
	return rule.Judge(definitions, m.world.View(pkg, with.Translators), with)
}

// Contract is what one handler of an RPC can send.
type Contract = api.Contract

// Contracts returns the contracts of the handlers that pkg declares, by method.
func (m *Module) Contracts(pkg *flow.Package, with *settings.Effective) []Contract {
	var contracts []Contract
	for i := range pkg.Entries {
		handler := &pkg.Entries[i]
		service, method, named := m.world.RPC(handler)
		if handler.Role != rpc.OtherType || !named {
			continue
		}
		found, ok := m.world.Contract(handler, pkg.GRPC, with.Translators)
		if !ok {
			continue
		}
		found.Method, found.Handler, found.At, found.Exits = service.FullName(method), handler.Key, handler.At, len(handler.Exits)
		contracts = append(contracts, found)
	}
	slices.SortStableFunc(contracts, func(a, b Contract) int {
		return cmp.Or(cmp.Compare(a.Method, b.Method), cmp.Compare(a.Handler, b.Handler))
	})
	return contracts
}

// Translators returns the installed translating interceptors, as a settings file declares them.
func (m *Module) Translators() []settings.Translator { return m.world.Translators() }
