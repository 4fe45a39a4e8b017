package api

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Coverage says how much of some handlers was understood. An RPC counts once, however many handlers serve it.
type Coverage struct {
	Methods, Followed int
	// Unserved counts the RPCs that no server in view has.
	Unserved int
	// Undecided counts those with an error whose code is one of several, and which so is not judged.
	Undecided int
	// Gaps has those that hide the most first.
	Gaps []SharedGap
	// Clients says whether code with no handler calls an RPC.
	Clients bool
}

// SharedGap is a gap, and how many RPCs it is in the way of.
type SharedGap struct {
	Gap
	Methods int
	// Undecided marks one that leaves its RPCs followed, and only some of their errors unjudged.
	Undecided bool
}

// Cover sums up contracts. It does not read their codes.
func Cover(contracts []Contract) Coverage {
	var coverage Coverage
	served, unfollowed, undecided := map[string]bool{}, map[string]bool{}, map[string]bool{}
	hides, index := map[Gap]map[string]bool{}, map[Gap]int{}
	for _, contract := range contracts {
		method := cmp.Or(contract.Method, contract.Handler)
		served[method] = served[method] || !contract.Unserved
		if !contract.Followed() {
			unfollowed[method] = true
		}
		if len(contract.Undecided) > 0 {
			undecided[method] = true
		}
		for _, gap := range slices.Concat(contract.Gaps, contract.Undecided) {
			key := gap
			if gap.Borrowed { // it is one gap for all handlers
				key.At = source.Pos{}
			}
			if hides[key] == nil {
				hides[key], index[key], coverage.Gaps = map[string]bool{}, len(coverage.Gaps), append(coverage.Gaps, SharedGap{Gap: gap, Undecided: slices.Contains(contract.Undecided, gap)})
			}
			hides[key][method] = true
			coverage.Gaps[index[key]].Methods = len(hides[key])
		}
	}
	coverage.Methods, coverage.Followed, coverage.Undecided = len(served), len(served)-len(unfollowed), len(undecided)
	for _, isServed := range served {
		if !isServed {
			coverage.Unserved++
		}
	}
	slices.SortFunc(coverage.Gaps, func(a, b SharedGap) int {
		return cmp.Or(b.Methods-a.Methods, a.At.Compare(b.At), cmp.Compare(a.Reason, b.Reason))
	})
	return coverage
}
