package rule

import (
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
}

// Reasons returns the plain errors among some failures whose cause the caller could act on, one for each code.
// Rest has the others that can happen.
func Reasons(failures []*cause.Failure, serves string) (reasons []Reason, rest []*cause.Failure) {
	for _, failure := range failures {
		switch why := failure.Surfaces(serves); {
		case !failure.IsPlain():
		case !why.Callers():
			if !failure.IsDefensive() {
				rest = append(rest, failure)
			}
		case !slices.ContainsFunc(reasons, func(have Reason) bool { return have.Cause.Best() == why.Best() }):
			reasons = append(reasons, Reason{failure, why})
		}
	}
	return reasons, rest
}

// Missed returns the causes that a catch-all gives its code along with every other failure, if the evidence is firm:
// nothing in the handler says that they happen.
func (p *Program) Missed(status Status) []Reason {
	if status.Guard.Form != cause.Answer || status.Guard.Recognises() || status.Entry == nil {
		return nil
	}
	validated := slices.ContainsFunc(status.Entry.Refusals, func(refusal *solve.Failure) bool {
		return len(refusal.Sent) > 0 && slices.ContainsFunc(refusal.Sent[0], func(sent solve.Sent) bool { return sent.Code == catalog.InvalidArgument })
	})
	firm := slices.DeleteFunc(slices.Clone(status.Answered), func(from *cause.Failure) bool {
		switch why := from.Surfaces(status.Serves()); {
		case why.Accepts(catalog.Internal), p.isAlsoAnswered(status, from):
			return true
		case why.Kind == cause.BadRequest:
			vague := why.Evidence == cause.Phrase || why.Evidence == cause.Condition && why.Subject == ""
			return vague || from.MayBeChecked() && !why.Precedent.Valid() || validated && why.Evidence != cause.Parser || p.isParsedBefore(status, why)
		case why.Kind == cause.NotFound && from.How == solve.Failed && p.isFoundBefore(status):
			return true
		case why.Kind == cause.NotFound && strings.HasPrefix(status.Serves(), "Create"):
			return true // what it has just made must be there
		case why.Kind == cause.NotFound || why.Kind == cause.Duplicate:
			return why.Evidence > cause.Sentinel
		default:
			return why.Evidence > cause.Sentinel && from.Guard.Form != cause.Check || why.Kind == cause.Outage || why.Kind == cause.Unimplemented
		}
	})
	reasons, _ := Reasons(firm, status.Serves())
	return reasons
}

// isParsedBefore reports whether the handler has a better answer for the same parser.
func (p *Program) isParsedBefore(status Status, why cause.Cause) bool {
	return slices.ContainsFunc(p.Statuses, func(other Status) bool {
		return other.Entry == status.Entry && other.Cause.Kind == cause.BadRequest && other.Code != status.Code &&
			(other.Cause.Subject == why.Subject || other.Cause.Evidence == cause.Validator)
	})
}

// isAlsoAnswered reports whether the same status can have another code for a failure, by a field that is not followed.
func (p *Program) isAlsoAnswered(status Status, from *cause.Failure) bool {
	return slices.ContainsFunc(p.Statuses, func(other Status) bool {
		return other.Entry == status.Entry && other.Site == status.Site && other.Code != status.Code &&
			slices.ContainsFunc(other.From(), func(same *cause.Failure) bool { return same.Site == from.Site && same.How == solve.Made })
	})
}

// isFoundBefore reports whether the handler has answered for an absent entity already, so that a later query expects its row.
func (p *Program) isFoundBefore(status Status) bool {
	return slices.ContainsFunc(p.Statuses, func(other Status) bool {
		return other.Entry == status.Entry && other.Code == catalog.NotFound && (other.In != status.In || other.Span.Start.Line < status.Span.Start.Line)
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
