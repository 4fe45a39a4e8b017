// Package inspect finds where code examines an error: by its text, its code, its details or its identity.
//
// The solver says what an error can be. The rules for clients and tests also need to know what a function asks of it,
// which is a matter of structure: a [View] traces an operand back to the error that it shows a part of, and a [Check]
// is a comparison, a match or an assertion on a view. What a helper asks of its parameter counts as asked at each call.
// That scan is cheap, so a rule picks its checks first, and only then asks the solver for the error's [Source].
package inspect

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
)

// Inspector answers questions about the functions in view.
type Inspector struct {
	*rule.Analysis
	checks  map[*ir.Func][]Check
	about   map[ir.Site][]Check
	views   map[ir.Site]View
	sources map[ir.Site]*Source
	// accesses has the loads and stores of each function.
	accesses map[*ir.Func][]ir.Site
}

// New finds the checks of the user's functions that are wanted.
func New(analysis *rule.Analysis, wanted func(*ir.Func) bool) (*Inspector, []Check) {
	in := &Inspector{
		Analysis: analysis, checks: map[*ir.Func][]Check{}, about: map[ir.Site][]Check{}, views: map[ir.Site]View{},
		sources: map[ir.Site]*Source{}, accesses: map[*ir.Func][]ir.Site{},
	}
	var all []Check
	for _, fn := range analysis.Own {
		if wanted(fn) {
			all = append(all, in.Checks(fn)...)
		}
	}
	return in, all
}

// About returns the checks of an error, by itself or after it has met others in a variable.
func (in *Inspector) About(subject ir.Site) []Check { return in.about[subject] }

// Has reports whether an error has a check of one of these parts.
func (in *Inspector) Has(subject ir.Site, parts ...Part) bool {
	return slices.ContainsFunc(in.about[subject], func(check Check) bool { return slices.Contains(parts, check.Part) })
}

// FollowsTextCheck reports whether a check of an error's text always comes after another, as in the cases of a switch.
func (in *Inspector) FollowsTextCheck(check Check) bool {
	return slices.ContainsFunc(in.about[check.Subject], func(other Check) bool {
		return other.Part == Text && other.Subject == check.Subject && other.At.Func == check.At.Func && other.At.Dominates(check.At)
	})
}

// Merged returns the values that meet in a register, which is one of them.
func (in *Inspector) Merged(site ir.Site) []ir.Site {
	merged := []ir.Site{site}
	for i := 0; i < len(merged); i++ {
		for j := 0; merged[i].Instr().Op == ir.Phi && j < len(merged[i].Instr().Args); j++ {
			if edge := in.View(merged[i].Arg(j)).Subject; edge.Valid() && !slices.Contains(merged, edge) {
				merged = append(merged, edge)
			}
		}
	}
	return merged
}
