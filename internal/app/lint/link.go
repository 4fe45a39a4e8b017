package lint

import (
	"slices"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// linked is a module with all its packages in view. It is solved when it is first asked about.
type linked struct {
	analysis func() *rule.Analysis
	cache    *load.Dependencies
	// judged has the findings under each of the settings, by file.
	judged map[string]map[string][]report.Finding
	// outlined has the outlines of the contracts under each of the settings.
	outlined map[string][]api.Contract
}

func link(packages []load.Package[rule.Outcome], dependencies *load.Dependencies) *linked {
	view := flow.View{Whole: true, Read: dependencies.Read, Reaches: dependencies.Reaches, Imports: dependencies.Imports}
	unread := ""
	for _, pkg := range packages {
		if pkg.Result != nil && pkg.Result.Code != nil {
			view.Packages = append(view.Packages, pkg.Result.Code)
		} else if pkg.ID == pkg.Path && slices.ContainsFunc(pkg.Imports, rpc.MakesServers) {
			unread = pkg.Path
		}
	}
	return &linked{cache: dependencies, outlined: map[string][]api.Contract{}, judged: map[string]map[string][]report.Finding{}, analysis: sync.OnceValue(func() *rule.Analysis {
		solver := solve.New(view)
		solver.Unread = unread
		return rule.Analyse(solver)
	})}
}

func (l *linked) findings(definitions []rule.Definition, pkg root) (findings []report.Finding) {
	byFile, ok := l.judged[pkg.settings.Key()]
	if !ok {
		byFile = map[string][]report.Finding{}
		l.judged[pkg.settings.Key()] = byFile // a fault of ours is told once
		judge := func() []report.Finding { return l.analysis().Judge(definitions, pkg.settings) }
		for _, finding := range load.Remember(l.cache, judge, append(rule.Names(definitions), "findings", pkg.settings.Key())...) {
			byFile[finding.At.Start.File] = append(byFile[finding.At.Start.File], finding)
		}
	}
	for _, file := range pkg.Files {
		findings = append(findings, byFile[file.Name]...)
	}
	return findings
}

func (l *linked) contracts(pkg root) []api.Contract {
	return l.analysis().Contracts(pkg.path, pkg.settings)
}

// outlines are needed by every run, so they are cached like its findings.
func (l *linked) outlines(pkg root) []api.Contract {
	all, ok := l.outlined[pkg.settings.Key()]
	if !ok {
		all = load.Remember(l.cache, func() []api.Contract { return l.analysis().Outlines(pkg.settings) }, "outlines", pkg.settings.Key())
		l.outlined[pkg.settings.Key()] = all
	}
	return all
}
