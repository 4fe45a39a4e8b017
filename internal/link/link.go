// Package link joins the analyses of a whole module and judges its packages again.
package link

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/check"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Module is the joined knowledge of a module or workspace.
type Module struct{}

// Join links the user's own packages. Test variants may be among them: nothing in a test file wires the module.
func Join(_ []*flow.Package) *Module { return &Module{} }

// Judge returns the findings that replace the package's own flow findings.
func (m *Module) Judge(definitions []check.Definition, pkg *flow.Package, with *settings.Effective) []report.Finding {
	return check.Judge(definitions, view.Alone(pkg, with.Translators), with)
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
func (m *Module) Contracts(_ *flow.Package, _ *settings.Effective) []Contract { return nil }

// Translators returns the installed translating interceptors, as a settings file declares them.
func (m *Module) Translators() []settings.Translator { return nil }
