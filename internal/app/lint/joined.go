package lint

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/target"
)

func (a *Analysis) loadEach(ctx context.Context, units []*target.Load) {
	for _, unit := range units {
		switch {
		case len(unit.Parts) == 0:
			a.failed(unit, a.load(ctx, unit))
		case a.options.Link:
			a.loadJoined(ctx, unit)
		default:
			a.loadEach(ctx, unit.Parts)
		}
	}
}

// loadJoined loads modules that replace directives join as one workspace.
//
// A workspace has one version of each dependency, which may not suit every module. So if anything fails, each module is
// also loaded by its own go.mod. Those that do not fit are analysed apart, and the others are joined without them.
func (a *Analysis) loadJoined(ctx context.Context, unit *target.Load) {
	joined := a.trial()
	joinErr := unit.InWorkspace(ctx, func() error { return joined.load(ctx, unit) })
	if joinErr == nil && len(joined.Problems)+len(joined.failures) == 0 {
		a.adopt(joined)
		return
	}

	var parts []loadedAlone
	for _, part := range unit.Parts {
		alone := loadedAlone{unit: part, Analysis: a.trial()}
		alone.err = alone.load(ctx, part)
		alone.failed(part, alone.err)
		alone.harmed = harmedIn(joined, alone)
		parts = append(parts, alone)
	}
	if isMisfit := misfits(parts, joinErr); isMisfit != nil {
		var rest []*target.Load
		for _, part := range parts {
			if !isMisfit(part) {
				rest = append(rest, part.unit)
				continue
			}
			if a.adopt(part.Analysis); part.err == nil {
				a.note(apart("module "+part.unit.Path()) + ": " + part.why())
			}
		}
		a.loadEach(ctx, a.targets.Join(rest))
		return
	}

	// What fails, fails anyway. It is worded as for each module alone, where a nested one fails no run.
	for _, part := range parts {
		if joinErr == nil {
			part.modules = nil
		}
		a.adopt(part.Analysis)
	}
	if joinErr != nil {
		a.note(fmt.Sprintf("%s: %v", apart("each module"), joinErr))
	}
	a.modules = append(a.modules, joined.modules...)
}

// loadedAlone is one of the joined modules, as loaded by its own go.mod.
type loadedAlone struct {
	*Analysis
	unit *target.Load
	err  error
	// harmed is a folder whose package fails only in the workspace, or "".
	harmed string
}

func (l loadedAlone) why() string {
	if l.harmed == "" {
		return "it does not build"
	}
	return "in one workspace with them, " + l.harmed + " does not build"
}

// misfits returns the test for the modules to leave out next, or nil. One broken go.mod can fail every module of a
// workspace, so the broken go before the harmed.
func misfits(parts []loadedAlone, joinErr error) func(loadedAlone) bool {
	unloadable := func(l loadedAlone) bool { return l.err != nil }
	brokenExtra := func(l loadedAlone) bool { return l.unit.Nested && len(l.failures) > 0 }
	harmed := func(l loadedAlone) bool { return l.harmed != "" }
	switch someHarmed := slices.ContainsFunc(parts, harmed); {
	case slices.ContainsFunc(parts, unloadable):
		return unloadable
	case (someHarmed || joinErr != nil) && slices.ContainsFunc(parts, brokenExtra):
		return brokenExtra
	case someHarmed:
		return harmed
	}
	return nil
}

func apart(what string) string {
	return what + " is analysed apart from those that replace joins it to, and without their interceptors"
}

func harmedIn(joined *Analysis, alone loadedAlone) string {
	for _, dir := range slices.Sorted(maps.Keys(joined.failures)) {
		if _, anyway := alone.failures[dir]; !anyway && alone.unit.Holds(dir) {
			return dir
		}
	}
	return ""
}

// trial returns an empty analysis of the same run, for a load that may be thrown away.
func (a *Analysis) trial() *Analysis {
	trial := *a
	trial.Problems, trial.Notes, trial.modules, trial.failures = nil, nil, nil, map[string]int{}
	return &trial
}

func (a *Analysis) adopt(trial *Analysis) {
	for _, problem := range trial.Problems {
		if !slices.Contains(a.Problems, problem) {
			a.Problems = append(a.Problems, problem)
		}
	}
	for _, note := range trial.Notes {
		a.note(note)
	}
	a.modules = append(a.modules, trial.modules...)
	maps.Copy(a.failures, trial.failures)
}
