package lint

import (
	"slices"
	"sync"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/packed"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// linked is a module with all its packages in view. It is solved when it is first asked about.
type linked struct {
	analysis func() *rule.Analysis
	program  *load.Program
	// solved says that analysis has been called, and has not failed.
	solved bool
	// judged has the findings under each of the settings, by file.
	judged map[string]map[string][]report.Finding
	// outlined has the outlines of the contracts under each of the settings, by file.
	outlined map[string]map[string][]api.Contract
}

func link(packages []load.Package[outcome], dependencies *load.Dependencies) *linked {
	var own []*packed.Package
	unread := ""
	for _, pkg := range packages {
		if pkg.Result != nil && pkg.Result.Packed != nil {
			own = append(own, pkg.Result.Packed)
		} else if pkg.ID == pkg.Path && slices.ContainsFunc(pkg.Imports, rpc.MakesServers) {
			unread = pkg.Path
		}
	}
	l := &linked{program: load.NewProgram(own, dependencies), outlined: map[string]map[string][]api.Contract{}, judged: map[string]map[string][]report.Finding{}}
	l.analysis = sync.OnceValue(func() *rule.Analysis {
		view, err := l.program.View()
		if err != nil {
			panic(err) // the bytes have a checksum, so the fault is ours
		}
		solver := solve.New(view)
		solver.Unread = unread
		analysis := rule.Analyse(solver)
		l.solved = true
		return analysis
	})
	return l
}

func (l *linked) findings(definitions []rule.Definition, pkg root) []report.Finding {
	key := pkg.settings.Key()
	if _, ok := l.judged[key]; !ok {
		l.judged[key] = nil // a fault of ours is told once
		judge := func() []report.Finding { return l.analysis().Judge(definitions, pkg.settings) }
		l.judged[key] = groupBy(load.Remember(l.program, judge, slices.Concat(rule.Names(definitions), []string{"findings", key}, pkg.settings.Migrations())...), findingFile)
	}
	return inFiles(pkg, l.judged[key])
}

func (l *linked) contracts(pkg root) []api.Contract {
	return inFiles(pkg, groupBy(l.analysis().Contracts(pkg.path, pkg.settings), contractFile))
}

// outlines are needed by every run, so they are cached like its findings.
func (l *linked) outlines(pkg root) []api.Contract {
	key := pkg.settings.Key()
	if l.outlined[key] == nil {
		outline := func() []api.Contract { return l.analysis().Outlines(pkg.settings) }
		l.outlined[key] = groupBy(load.Remember(l.program, outline, "outlines", key), contractFile)
	}
	return inFiles(pkg, l.outlined[key])
}

func findingFile(finding report.Finding) string { return finding.At.Start.File }

func contractFile(contract api.Contract) string { return contract.At.File }

func groupBy[T any](list []T, file func(T) string) map[string][]T {
	groups := map[string][]T{}
	for _, each := range list {
		groups[file(each)] = append(groups[file(each)], each)
	}
	return groups
}

func inFiles[T any](pkg root, byFile map[string][]T) (list []T) {
	for _, file := range pkg.Files {
		list = append(list, byFile[file.Name]...)
	}
	return list
}
