package rule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// Reason is one of the failures that share a return or a branch, with its cause as the caller would have it.
type Reason struct {
	*cause.Failure
	Cause cause.Cause
	// ReplacedBy is the first vaguer error that has taken the failure's place on its way here, if one has.
	ReplacedBy *cause.Failure
}

// Reasons returns the plain errors among some failures of an entry whose cause the caller could act on, one for each code.
// Rest has the others that can happen.
func (p *Program) Reasons(failures []*cause.Failure, entry *solve.Entry) (reasons []Reason, rest []*cause.Failure) {
	for _, failure := range cause.SurestFirst(failures) {
		why := failure.Surfaces(entry.Method.GoName)
		if why.Kind == cause.None {
			why = p.firmestBehind(failure, entry)
		}
		switch {
		case !failure.IsPlain(), why.Kind == cause.NotFound && failure.ExpectsEntity() && p.isFoundBefore(entry, failure):
		case why.Kind == cause.Duplicate && why.Evidence == cause.Condition && p.answersWith(entry, catalog.AlreadyExists):
			// The handler knows which duplicate is the caller's, so this is one of a key that the server makes.
		case !why.Callers():
			if !failure.IsDefensive() && (!failure.IsUnlikely() || failure.IsOperational()) {
				rest = append(rest, failure)
			}
		case !slices.ContainsFunc(reasons, func(have Reason) bool { return have.Cause.Best() == why.Best() }):
			reasons = append(reasons, Reason{Failure: failure, Cause: why})
		}
		if why.Evidence == cause.Callee && why.Callers() && failure.IsOperational() {
			rest = append(rest, failure)
		}
	}
	slices.SortStableFunc(reasons, func(a, b Reason) int { return cmp.Compare(a.rank(), b.rank()) })
	return reasons, rest
}

// rank puts the end of a context last. That can happen in any call, so it is the least worth citing.
func (r Reason) rank() int {
	if r.Cause.IsOfContext() {
		return 1
	}
	return 0
}

// firmestBehind returns the cause of a sentinel that an error takes the place of, if the caller could act on it.
func (p *Program) firmestBehind(failure *cause.Failure, entry *solve.Entry) (why cause.Cause) {
	if replaced := p.replacedBy(failure, entry); len(replaced) > 0 {
		why = replaced[0].Cause
		why.Evidence = cause.Callee
	}
	return why
}

// replacedBy returns the sentinels for a missing or a duplicate entity that an error with no cause of its own takes the
// place of, through any number of layers:
//
//	if err != nil { return ErrFailedToGet }
func (p *Program) replacedBy(failure *cause.Failure, entry *solve.Entry) (replaced []Reason) {
	seen := map[*cause.Failure]bool{failure: true}
	for layers := []*cause.Failure{failure}; len(layers) > 0; layers = layers[1:] {
		outer := layers[0]
		if !outer.ReplacesAny() || outer.Why(entry.Method.GoName).Kind != cause.None {
			continue
		}
		for _, from := range p.possible(entry, outer, outer.From()) {
			if seen[from] {
				continue
			}
			seen[from], layers = true, append(layers, from)
			if why := from.Surfaces(entry.Method.GoName); why.IsOfEntity() && why.Evidence <= cause.Sentinel {
				replaced = append(replaced, Reason{Failure: from, Cause: why, ReplacedBy: outer})
			}
		}
	}
	return replaced
}

// possible returns those of some failures that are proven, and can be the one that another answers.
func (p *Program) possible(entry *solve.Entry, answer *cause.Failure, failures []*cause.Failure) []*cause.Failure {
	return slices.DeleteFunc(p.Proven(failures), func(from *cause.Failure) bool {
		return from.IsRuledOut() || !answer.Escapes(from) || p.IsMetEarlier(entry, from)
	})
}

// Missed returns the causes that a catch-all gives its code along with every other failure, if the evidence is firm:
// nothing in the handler says that they happen.
func (p *Program) Missed(status Status) []Reason {
	if status.Guard.Form != cause.Answer || status.Guard.Recognises() || status.Entry == nil {
		return nil
	}
	reasons, known := p.missed[status.branch()]
	if !known {
		reasons = p.findMissed(status)
		p.missed[status.branch()] = reasons
	}
	return reasons
}

// Replaced is Missed for a plain error that an interceptor or a mapper gives its code. It returns the causes that the error hides.
func (p *Program) Replaced(status Status) []Reason {
	status.Answered = []*cause.Failure{status.Failure}
	return slices.DeleteFunc(p.findMissed(status), func(reason Reason) bool { return reason.ReplacedBy == nil })
}

func (p *Program) findMissed(status Status) []Reason {
	vetoes := []func(candidate) bool{
		candidate.fitsInternal, candidate.isOnlySupposed, p.isAlsoAnswered, p.isValidatedKey, p.isCheckedKey,
		candidate.isWeak, p.isCheckedRequest, candidate.isJustCreated, candidate.checksOwnArguments,
		candidate.dependsOnRecord, candidate.isOfSharedTable, candidate.isOfOwnFile, candidate.isOfInnerStep, candidate.needsSecondFailure,
	}
	answered, replacers := slices.Clone(status.Answered), map[*cause.Failure]*cause.Failure{}
	isTested := func(key string) bool { return slices.Contains(status.Guard.Tests, cause.Test{Key: key}) }
	for _, outer := range status.Answered {
		for _, from := range p.replacedBy(outer, status.Entry) {
			if !slices.ContainsFunc(from.Sentinels(), isTested) { // or else it is mapped, and lostcode says why in vain
				answered, replacers[from.Failure] = append(answered, from.Failure), from.ReplacedBy
			}
		}
	}
	firm := slices.DeleteFunc(answered, func(from *cause.Failure) bool {
		return isVetoed(candidate{&status, from, from.Surfaces(status.Serves())}, vetoes)
	})
	reasons, _ := p.Reasons(firm, status.Entry)
	for i := range reasons {
		reasons[i].ReplacedBy = replacers[reasons[i].Failure]
	}
	return reasons
}

func (p *Program) answersWith(entry *solve.Entry, code catalog.Code) bool {
	return slices.ContainsFunc(p.ofEntry[entry], func(status *Status) bool { return status.Code == code })
}

// GivesOtherCode reports whether an error that a status answers can also end in another code, by what it holds.
func (p *Program) GivesOtherCode(status Status, from *cause.Failure) bool {
	return slices.ContainsFunc(p.ofEntry[status.Entry], func(other *Status) bool {
		return other.Code != status.Code && slices.ContainsFunc(other.From(), from.SharesCalls)
	})
}

// isFoundBefore reports whether the handler has answered for the same absent entity already, on the way to a failure.
func (p *Program) isFoundBefore(entry *solve.Entry, failure *cause.Failure) bool {
	return slices.ContainsFunc(p.ofEntry[entry], func(other *Status) bool {
		return other.Code == catalog.NotFound && !failure.HasOtherKey(other.Failure) && failure.IsWrittenAfter(other.Failure)
	})
}

// Others continues advice on the first of some reasons with the code of each further one, and then with a last clause:
// ", PermissionDenied for a caller who lacks the right (office.go:31), and Internal for the rest".
func Others(reasons []Reason, last string) string {
	var clauses []string
	for _, reason := range reasons[1:] {
		what, place := reason.Cause.String(), reason.At.Site.Span().Start.Short()
		if named, ok := strings.CutSuffix(what, ")"); ok {
			what = named + ", " + place + ")"
		} else {
			what += " (" + place + ")"
		}
		clauses = append(clauses, reason.Cause.Advice()+" for "+what)
	}
	if last != "" {
		clauses = append(clauses, last)
	}
	if len(clauses) == 0 {
		return ""
	}
	clauses[len(clauses)-1] = "and " + clauses[len(clauses)-1]
	return ", " + strings.Join(clauses, ", ")
}
