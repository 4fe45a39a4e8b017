package msgassert

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
	"github.com/grpcstatuslint/grpcstatuslint/internal/view"
)

// Analyzer is msgassert on its own, for a singlechecker or another driver.
var Analyzer = rule.Alone(Definition())

// Definition describes msgassert to the suite.
func Definition() rule.Definition {
	return rule.Definition{
		Name:    "msgassert",
		Summary: "report tests that assert an RPC error's text but not its code",
		Rules:   rules(),
		Flow:    judge,
	}
}

func judge(pkg *view.Package, _ *settings.Effective) []report.Finding {
	var findings []report.Finding
	for _, look := range pkg.Inspections {
		if !look.InTest || look.Aspect != flow.ByText || !look.OfStatus && look.Subject.Any(isLocal) {
			continue
		}
		// A test below the interceptor that gives the codes has none to assert.
		if look.Handler != "" && look.Subject.Any(mayLackCode) && !look.Subject.Any(isOwnStatus) && pkg.CodedLater(look.Handler) {
			continue
		}
		finding := report.Finding{
			Rule: ruleTextOnly, At: look.At, Origin: rpc.Short(look.Subject[0].Name),
			Message: look.Function + " checks the text of an RPC's error and not its code, so it passes with any code and fails on rewording; assert the code",
		}
		if look.NamesCode {
			finding.Message = look.Function + " looks for the code in the text of an RPC's error, so a message with that word passes too; assert the code itself"
		}
		if look.CodeChecked {
			finding.Rule, finding.Message = ruleAnyText, look.Function+" checks the text of an RPC's error, which is no part of its contract; assert the code alone"
		}
		findings = append(findings, finding)
	}
	return findings
}

// isLocal reports whether an error may be made on the test's side of the call, where it has no code to assert.
func isLocal(o flow.Origin) bool {
	proven := !o.Has(flow.Unsure) || len(o.IDs) > 0 && !o.OffTheWire()
	return !o.Has(flow.Served) && proven && mayLackCode(o)
}

func mayLackCode(o flow.Origin) bool { return o.Kind == flow.Plain || o.Unknowable() }

func isOwnStatus(o flow.Origin) bool { return o.Kind == flow.Status && !o.Has(flow.Unsure) }
