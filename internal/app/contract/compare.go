package contract

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/app/output"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/api"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings/contractfile"
)

// Since returns how the RPCs differ from a contract file of version 2, by method.
func (s Snapshot) Since(saved contractfile.File) []Change {
	before := map[string]contractfile.Method{}
	for _, method := range saved.Methods {
		before[method.Method] = method
	}
	var changes []Change
	for _, rpc := range s.RPCs {
		old, ok := before[rpc.Method]
		delete(before, rpc.Method)
		found := []Change{{Kind: added}}
		if ok {
			found = s.compare(old, rpc)
		}
		for _, change := range found {
			change.Method = rpc.Method
			changes = append(changes, change)
		}
	}
	for method := range before {
		changes = append(changes, Change{Method: method, Kind: removed})
	}
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Compare(a.Method, b.Method) })
	return changes
}

// WithoutRemovalOf drops the removal of each method that one of the contracts serves.
func WithoutRemovalOf(changes []Change, contracts []api.Contract) []Change {
	return slices.DeleteFunc(changes, func(change Change) bool {
		return change.Removes() && slices.ContainsFunc(contracts, func(c api.Contract) bool { return c.Method == change.Method })
	})
}

// Removes reports whether the change is that its method is gone.
func (c Change) Removes() bool { return c.Kind == removed }

// history is one code of a method, as it was saved and as it is. Either has an empty Code if the method lacks it.
type history struct {
	code       string
	saved, now contractfile.Code
	cases      []situation
}

func histories(old contractfile.Method, rpc RPC) []history {
	var all []history
	for _, answer := range rpc.Answers {
		all = append(all, history{code: answer.Code.Wire(), now: answer.entry(), cases: answer.cases})
	}
	for _, saved := range old.Codes {
		at := slices.IndexFunc(all, func(h history) bool { return h.code == saved.Code })
		if at < 0 {
			at, all = len(all), append(all, history{code: saved.Code})
		}
		all[at].saved = saved
	}
	return all
}

// has reports whether a code's entry has the condition with that identity, in words or as a fingerprint.
func has(entry contractfile.Code, identity string) bool {
	return slices.Contains(entry.When, identity) || slices.Contains(strings.Fields(entry.Withheld), fingerprint(identity))
}

func (h history) kept() bool  { return h.saved.Code != "" && h.now.Code != "" }
func (h history) growth() int { return h.now.Ways - h.saved.Ways }

// gone and fresh are the published conditions that only the saved code has, and that only today's has.
func (h history) gone() []string  { return without(h.saved.When, h.now.When) }
func (h history) fresh() []string { return without(h.now.When, h.saved.When) }

func (h history) lostWithheld() bool {
	return len(without(strings.Fields(h.saved.Withheld), strings.Fields(h.now.Withheld))) > 0
}

func without(these, others []string) []string {
	return where(these, func(text string) bool { return !slices.Contains(others, text) })
}

func (s Snapshot) compare(old contractfile.Method, rpc RPC) []Change {
	var changes []Change
	if old.Followed && !rpc.Followed() {
		var gaps []api.Condition
		for _, gap := range rpc.Gaps {
			gaps = append(gaps, api.Condition{At: gap.At})
		}
		changes = append(changes, Change{Kind: unfollowed, Reason: api.Contract{Gaps: rpc.Gaps}.Reason(), From: madeAt(s.dir, gaps)})
	}
	codes := histories(old, rpc)
	moves := s.movedByName(codes)
	if len(moves) == 0 {
		moves = s.movedByCount(codes)
	}
	changes = append(changes, moves...)
	for _, h := range codes {
		switch {
		case h.saved.Code == "":
			changes = append(changes, Change{Kind: gained, Code: h.code, From: s.placesOf(h.cases)})
		case h.now.Code == "":
			changes = append(changes, Change{Kind: lost, Code: h.code})
		}
	}
	for _, name := range without(rpc.downstream(), old.PassesOn) {
		changes = append(changes, Change{Kind: gained, PassesOn: name})
	}
	for _, name := range without(old.PassesOn, rpc.downstream()) {
		changes = append(changes, Change{Kind: lost, PassesOn: name})
	}
	for _, h := range codes {
		if h.kept() && !slices.ContainsFunc(moves, func(move Change) bool { return move.Code == h.code || move.Was == h.code }) {
			changes = append(changes, h.notes()...)
		}
	}
	return changes
}

// movedByName finds the conditions that are new to their code, and that the file has under another.
func (s Snapshot) movedByName(codes []history) []Change {
	var moves []Change
	for _, to := range codes {
		var identities []string
		for _, c := range to.cases {
			if c.identity != "" && !has(to.saved, c.identity) {
				identities = append(identities, c.identity)
			}
		}
		for _, identity := range sorted(identities) {
			// If the other code still has it and this one has not grown, a message was merely reworded to match.
			sources := where(codes, func(from history) bool {
				return has(from.saved, identity) && (!has(from.now, identity) || to.growth() > 0)
			})
			if len(sources) == 0 {
				continue
			}
			from := slices.MinFunc(sources, func(a, b history) int { return cmp.Compare(a.growth(), b.growth()) })
			cases := where(to.cases, func(c situation) bool { return c.identity == identity })
			moves = append(moves, Change{Kind: changed, Code: to.code, Was: from.code, When: identity, From: s.placesOf(cases)})
		}
	}
	return moves
}

// movedByCount finds a condition that has no words, or that changed them along with its code:
// one code has fewer ways than it had, and another has more.
func (s Snapshot) movedByCount(codes []history) []Change {
	var moves []Change
	for _, from := range where(codes, func(h history) bool { return h.kept() && h.growth() < 0 }) {
		at := slices.IndexFunc(codes, func(to history) bool { return to.growth() == -from.growth() })
		if at < 0 && (len(from.gone()) > 0 || from.lostWithheld()) {
			at = slices.IndexFunc(codes, func(to history) bool { return to.growth() > 0 })
		}
		if at < 0 {
			continue
		}
		to := codes[at]
		move := Change{Kind: changed, Code: to.code, Was: from.code}
		if gone := from.gone(); len(gone) == 1 {
			move.When = gone[0]
		}
		cases := where(to.cases, func(c situation) bool { return c.identity != "" && !has(to.saved, c.identity) })
		if len(cases) == 0 {
			cases = to.cases
		}
		move.From = s.placesOf(cases)
		moves = append(moves, move)
	}
	return moves
}

// notes describes the changes within one code.
func (h history) notes() []Change {
	var notes []Change
	gone, fresh := h.gone(), h.fresh()
	if len(gone) == 1 && len(fresh) == 1 {
		notes, gone, fresh = []Change{{Kind: reworded, Code: h.code, Was: gone[0], When: fresh[0]}}, nil, nil
	}
	for _, text := range gone {
		notes = append(notes, Change{Kind: conditionRemoved, Code: h.code, When: text})
	}
	for _, text := range fresh {
		notes = append(notes, Change{Kind: conditionAdded, Code: h.code, When: text})
	}
	if len(notes) == 0 && h.lostWithheld() && h.growth() == 0 {
		notes = append(notes, Change{Kind: reworded, Code: h.code})
	}
	return notes
}

func (s Snapshot) placesOf(cases []situation) []output.Step {
	conditions := make([]api.Condition, len(cases))
	for i, c := range cases {
		conditions[i] = c.Condition
	}
	return madeAt(s.dir, conditions)
}
