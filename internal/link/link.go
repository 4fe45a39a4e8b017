// Package link joins the analyses of a whole module and judges its packages again.
package link

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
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

// Contract is what one handler of an RPC can send, after its decorators and interceptors.
type Contract struct {
	Method  string // /shop.v1.Shop/Pay
	Handler string // import/path.Server.Pay
	At      source.Pos
	// Codes are the failure codes, in numeric order.
	Codes []Sent
	// Gaps say why Codes may be incomplete. There are none when it is complete.
	Gaps []string
	// Exits counts the handler's returns; Resolved, those whose every origin is known.
	Exits, Resolved int
}

// Sent is one code of a contract and where it comes from.
type Sent struct {
	Code catalog.Code
	From []report.Step
}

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
		contract := Contract{
			Method: service.FullName(method), Handler: handler.Key, At: handler.At,
			Gaps: found.Gaps, Exits: len(handler.Exits), Resolved: found.Resolved,
		}
		for _, sent := range found.Codes {
			contract.Codes = append(contract.Codes, Sent{sent.Code, births(sent.From)})
		}
		contracts = append(contracts, contract)
	}
	slices.SortStableFunc(contracts, func(a, b Contract) int {
		return cmp.Or(cmp.Compare(a.Method, b.Method), cmp.Compare(a.Handler, b.Handler))
	})
	return contracts
}

func births(origins flow.Set) []report.Step {
	var steps []report.Step
	for _, o := range origins {
		if birth := o.Born(); birth.At.Start.Valid() {
			steps = append(steps, report.Step{At: birth.At.Start, Note: birth.Function})
		}
	}
	slices.SortFunc(steps, func(a, b report.Step) int { return a.At.Compare(b.At) })
	return steps
}

// Translators returns the installed translating interceptors, as a settings file declares them.
func (m *Module) Translators() []settings.Translator { return m.world.Translators() }
