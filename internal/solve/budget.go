package solve

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// This file bounds the work on code that has too many paths. Work is counted in the merges of paths and not in time,
// so every run gives the same answer. What is given up becomes a gap.

const (
	// These limit one run of a function, the rounds of one recursion, and all that one call into a dependency leads to.
	tooMuchInRun        = 8000
	tooMuchInCycle      = 20000
	tooMuchInDependency = 3000
	// tooManyOverruns is how often a function or a dependency may be too much work before it is run no more.
	tooManyOverruns = 3
)

type budget struct {
	// work is that of the call into a dependency that is under way, if inDependency.
	work         int
	inDependency bool
	overruns     map[string]int
}

// account starts a new count when a call crosses between the user's code and a dependency. It returns what ends that.
func (s *Solver) account(fn *ir.Func) (end func()) {
	before := s.budget
	if before.inDependency != s.IsOwn(fn.Package) {
		return func() {}
	}
	s.budget.work, s.budget.inDependency = 0, !before.inDependency
	return func() {
		if s.budget.inDependency && s.budget.work > tooMuchInDependency {
			s.plan(fn).overBudget = true
			s.budget.overruns[fn.Package]++
		}
		s.budget = before
	}
}

func (s *Solver) canAfford(dependency string) bool {
	return s.budget.overruns[dependency] < tooManyOverruns && (!s.budget.inDependency || s.budget.work <= tooMuchInDependency)
}

// allowed lowers a limit once the whole analysis has been much work, so that its cost grows ever more slowly.
func (s *Solver) allowed(limit int) int {
	const muchInAll, step, lowest = 300_000, 50_000, 10
	return limit / min(lowest, 1+max(0, s.work-muchInAll)/step)
}

// isSpent reports whether the outermost question, such as what one handler returns, has had all the work that it may.
func (s *Solver) isSpent() bool {
	const tooMuchInQuestion = 100_000
	return len(s.active) > 0 && s.work-s.workBefore > s.allowed(s.allowed(tooMuchInQuestion))
}

// overworked allows more to a longer function, so that a mapper of any number of cases is run.
func (r *run) overworked() bool { return r.work > r.allowed(tooMuchInRun)+4*len(r.fn.Blocks) }

// abandon ends a run with the outcomes that stand for all others: it can fail in any way, or not at all.
func (r *run) abandon() {
	if r.goesOn != nil { // a probe has no outcomes
		return
	}
	if r.overworked() && !r.focus.set() {
		r.code.overruns++
		r.code.overBudget = r.code.overBudget || r.code.overruns >= tooManyOverruns
	}
	st, last := &state{}, r.code.firstLeaf()-1
	if r.focus.set() {
		r.finish(st, r.focus.at, make([]*step, len(r.wanted())), false)
		return
	}
	results := make([]*step, len(r.fn.Results))
	for _, err := range []*step{r.bare(r.Pool.Nil), r.gap(st, last, "all the paths of "+r.fn.Name+", which are too many")} {
		if r.fn.Fails() {
			results[len(results)-1] = err
		}
		r.finish(st, last, results, false)
	}
}
