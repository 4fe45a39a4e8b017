package lint

import (
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load"
	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
)

// Coverage says how far the handlers that the arguments name were followed. It is nil without the link step.
func (a *Analysis) Coverage() *api.Coverage {
	if !a.options.Link {
		return nil
	}
	var outlines []api.Contract
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			found, err := a.contractsOf(loaded, pkg, (*linked).outlines)
			a.problem(err)
			for _, outline := range found {
				outlines = append(outlines, outline.Contract)
			}
		}
	}
	coverage := api.Cover(outlines)
	if coverage.Methods == 0 && len(a.Problems) == 0 {
		coverage.Clients = slices.ContainsFunc(a.modules, a.hasClient)
	}
	return &coverage
}

func (a *Analysis) hasClient(loaded *module) bool {
	named := map[string]bool{}
	for _, pkg := range loaded.roots {
		for _, file := range pkg.Files {
			if !file.Skipped && a.asksAbout(pkg, file.Name) {
				named[file.Name] = true
			}
		}
	}
	calls := func() bool { return loaded.linked.analysis().HasClient(named) }
	return len(named) > 0 && load.Remember(loaded.linked.program, calls, append(slices.Sorted(maps.Keys(named)), "clients")...)
}

// LeftOutHandlers returns the files that seem to hold handlers and that the build leaves out.
func (a *Analysis) LeftOutHandlers() []target.LeftOut { return a.targets.LeftOutHandlers() }
