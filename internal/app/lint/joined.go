package lint

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
)

// loadJoined loads modules that replace directives join as one workspace.
//
// A workspace has one version of each dependency, which may not suit every module. So if anything fails, each module is
// also loaded by its own go.mod. Only what fails then is a problem, and the workspace is kept if it breaks nothing more.
func (a *Analysis) loadJoined(ctx context.Context, unit *target.Load) {
	if !a.options.Link {
		a.loadEach(ctx, unit.Parts)
		return
	}
	joined := &Analysis{options: a.options, targets: a.targets, settingsOf: a.settingsOf, failures: map[string]int{}}
	err := unit.InWorkspace(ctx, func() error { return joined.load(ctx, unit) })
	earlier := len(a.modules)
	if err != nil || len(joined.Problems)+len(joined.failures) > 0 {
		a.loadEach(ctx, unit.Parts)
	}
	for _, dir := range slices.Sorted(maps.Keys(joined.failures)) {
		if _, anyway := a.failures[dir]; err == nil && !anyway {
			err = errors.New("in one workspace, the package in " + dir + " does not build")
		}
	}
	if err != nil {
		a.note(fmt.Sprintf("the modules that replace joins are analysed apart, and do not see each other's interceptors: %v", err))
		return
	}
	a.modules = append(a.modules[:earlier], joined.modules...)
}

func (a *Analysis) loadEach(ctx context.Context, units []*target.Load) {
	for _, unit := range units {
		if len(unit.Parts) > 0 {
			a.loadJoined(ctx, unit)
		} else {
			a.failed(unit, a.load(ctx, unit))
		}
	}
}
