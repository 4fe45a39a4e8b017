package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file marks outcomes as unsure where something that we don't follow decides between them.

// DoubtOverlaps marks the outcomes of a mapper where one error could have either.
func (s Set) DoubtOverlaps() Set {
	mapped := s.Filter(func(o Origin) bool {
		return o.Kind != Nil && o.Kind != Param && o.Kind != Plain && (o.From.Any(OfKind(Param)) || len(o.If) > 0)
	})
	if len(mapped) == 0 {
		return s
	}
	doubt := func(outcome, param Origin) Origin {
		overlaps := func(from Origin) bool {
			return from.Kind == Param && from.Index == param.Index && from.Tests.allows(param.Tests) && param.Tests.allows(from.Tests)
		}
		if param.Kind == Param && mapped.Any(func(other Origin) bool {
			return (other.Kind != outcome.Kind || other.Code != outcome.Code) && (other.If.Any(overlaps) || len(other.If) == 0 && other.From.Any(overlaps))
		}) {
			param.Flags |= Unsure
		}
		return param
	}
	return s.Map(func(o Origin) Origin {
		if o.Kind == Status {
			doubted := func(from Origin) Origin { return doubt(o, from) }
			if len(o.If) > 0 {
				o.If = o.If.Map(doubted)
			} else {
				o.From = o.From.Map(doubted)
			}
		}
		if o.Family != rpc.NoFamily {
			return o
		}
		return doubt(o, o)
	})
}

// Conditions returns the errors of which one must be there for the origin to exist, or nil if it always does.
func (o Origin) Conditions() Set {
	if len(o.If) == 0 && o.Has(Conditional) {
		return o.From
	}
	return o.If
}

// DoubtRivals marks the statuses of one value, such as a variable or a literal, if there is more than one that it may have.
func (s Set) DoubtRivals() Set {
	statuses := s.Filter(OfKind(Status))
	if !statuses.Any(func(o Origin) bool { return o.Code != statuses[0].Code }) {
		return s
	}
	return s.With(Unsure)
}

// allows reports whether an error that took this path could take the other too.
func (p Path) allows(other Path) bool {
	return !slices.ContainsFunc(other, func(test Test) bool { return p.answer(test) == answerIf(!test.Holds) })
}
