// Package rule is what an analyzer is made of.
//
// An analyzer is a [Definition]: the texts of its rules, and a short policy that reads a [Program]. A program lists the
// places where failures get their codes, and the returns by which they leave. Only what has passed the gate is in it,
// so a policy never asks whether something is in doubt. This package also decides which analyzer owns a place, words
// the parts that findings share, and turns a definition into an analysis.Analyzer.
package rule

import (
	"go/ast"

	"golang.org/x/tools/go/analysis"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// Definition is one analyzer. It has one or more of Flow, Syntax and Contracts.
type Definition struct {
	Name    string
	Summary string // one lower-case line
	OptIn   bool
	Rules   []report.Rule

	// Flow is a policy over what the analysis has proven of the code in view.
	Flow func(*Program, *settings.Effective) []report.Finding
	// Rank orders the flow policies that compete for one place: the lowest owns it. Zero competes with none.
	Rank int
	// Syntax is a policy that reads the package's source. It runs on the user's own packages only.
	Syntax func(*Pass) []report.Finding
	// Contracts is a policy over the contracts of a package's handlers.
	Contracts func([]api.Contract, *settings.Effective) []report.Finding
}

// Pass is what a Syntax policy reads.
type Pass struct {
	*analysis.Pass
	// Services are those that the package can see.
	Services []rpc.Service
	Settings *settings.Effective
}

// Span returns the place of a node.
func (p *Pass) Span(node ast.Node) source.Span { return source.Of(p.Fset, node) }

// enabled drops the findings whose rule is off, and gives the others their severity.
func (d Definition) enabled(findings []report.Finding, with *settings.Effective) []report.Finding {
	var kept []report.Finding
	for _, finding := range findings {
		for _, rule := range d.Rules {
			if rule.ID != finding.Rule || !with.Enabled(rule.ID, d.OptIn, rule.OptIn) {
				continue
			}
			if set := with.Severity(rule.ID); set != "" {
				finding.Severity = report.Severity(set)
			} else if finding.Severity == "" {
				finding.Severity = rule.Severity
			}
			kept = append(kept, finding)
		}
	}
	return kept
}

// On reports whether any of the analyzer's rules is enabled.
func (d Definition) On(with *settings.Effective) bool {
	for _, rule := range d.Rules {
		if with.Enabled(rule.ID, d.OptIn, rule.OptIn) {
			return true
		}
	}
	return false
}
