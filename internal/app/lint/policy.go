package lint

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// enforce holds the contracts of a package's handlers to the policy of its settings.
func (a *Analysis) enforce(loaded *module, pkg root) []report.Finding {
	if len(pkg.settings.Policy) == 0 {
		return nil
	}
	found, err := a.contractsOf(loaded, pkg, (*linked).contracts)
	a.problem(err)
	contracts := make([]api.Contract, len(found))
	for i, contract := range found {
		contracts[i] = contract.Contract
	}
	return rule.Enforce(a.options.Definitions, contracts, pkg.settings)
}

// IdlePatterns returns the patterns of the project's own policy that match no method, and so may be misspelt.
// It can tell only when whole modules were named, linked and analysed.
func (a *Analysis) IdlePatterns() []string {
	if !a.options.Link || len(a.Problems) > 0 || len(a.targets.Whole) == 0 || slices.Contains(a.targets.Whole, "") {
		return nil
	}
	var patterns []string
	for _, loaded := range a.modules {
		for _, pkg := range loaded.roots {
			for _, policy := range pkg.settings.Policy {
				if !policy.Inherited {
					patterns = append(patterns, policy.Methods...)
				}
			}
		}
	}
	if len(patterns) == 0 {
		return nil
	}
	slices.Sort(patterns)
	contracts := a.Contracts()
	return slices.DeleteFunc(slices.Compact(patterns), func(pattern string) bool {
		return slices.ContainsFunc(contracts, func(c Contract) bool { return settings.MatchesMethod(pattern, c.Method) })
	})
}
