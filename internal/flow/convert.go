package flow

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file says what the libraries make of errors: statuses, conversions, wraps and joins.

// Built returns the status of a family that has this origin as its code.
func (o Origin) Built(family rpc.Family) Origin {
	if o.Kind == Nil && family != rpc.GRPC {
		o.Kind, o.Code, o.Flags = Status, catalog.Unknown, o.Flags|Inherited // connect has no OK
	}
	if o.Kind != Nil {
		o.Family, o.IDs, o.Flags = family, nil, o.Flags&^Wrapped
	}
	return o
}

// Bare reports whether the origin is a code that has not been made into a status yet.
func (o Origin) Bare() bool {
	return o.Family == rpc.NoFamily && (o.Kind == Status || o.Kind == Nil && o.How != Ordinary)
}

// AsStatus returns what a family's Convert or Code makes of the errors. Births are left to the caller.
func (s Set) AsStatus(family rpc.Family) Set {
	hasStatus, fails := Test{Op: HasStatus, Holds: true, Family: family}, Test{Op: IsNil}
	converted := s.Refine(Only(hasStatus))
	converted = converted.Union(answerTo(s, Path{fails.Not()}, Origin{How: OfNil}))
	return converted.Union(answerTo(s, Path{fails, hasStatus.Not()}, Origin{Kind: Status, Code: catalog.Unknown, How: Converted}))
}

// FromContext returns what status.FromContextError makes of the errors.
func (s Set) FromContext() Set {
	canceled, late := Test{Op: Is, Holds: true, Key: rpc.ContextCanceled}, Test{Op: Is, Holds: true, Key: rpc.ContextDeadline}
	status := Origin{Kind: Status, Family: rpc.GRPC, Flags: Inherited | Mapped}
	var converted Set
	for code, path := range [...]Path{catalog.Canceled: {canceled}, catalog.DeadlineExceeded: {late}} {
		if status.Code = catalog.Code(code); path != nil {
			converted = converted.Union(answerTo(s, path, status))
		}
	}
	status.Code, status.How = catalog.Unknown, Converted
	converted = converted.Union(answerTo(s, Path{{Op: IsNil}, canceled.Not(), late.Not()}, status))
	return converted.Union(answerTo(s, Path{{Op: IsNil, Holds: true}}, Origin{How: OfNil}))
}

// answerTo returns the answer if any of the errors takes the path.
func answerTo(errors Set, path Path, answer Origin) Set {
	answer.From = errors.Refine(Paths{path}).Shallow()
	if len(answer.From) == 0 {
		return nil
	}
	answer.Guard = &Guard{Form: Failure, Tests: Paths{path}}
	if answer.From.All(func(o Origin) bool { return o.Has(Unsure) }) {
		answer.Flags |= Unsure
	}
	return Set{answer.With(Conditional)}
}

// Wrap returns the errors inside a wrapper that keeps them in its chain. Nil stays nil.
func (s Set) Wrap(ids ...string) Set {
	return s.Map(func(o Origin) Origin {
		if o.Kind == Nil {
			return o
		}
		return o.Identified(ids...).With(Wrapped)
	})
}

// Join returns the error that wraps several. A status among them wins, and a sentinel lends it its identity.
func Join(parts []Set) Set {
	var carriers, plain Set
	var ids []string
	sure := true
	for _, part := range parts {
		failures := part.Failures()
		if len(failures) == 1 && failures[0].Kind == Plain && !part.MayBeNil() {
			ids = append(ids, failures[0].IDs...)
		}
		if !failures.Any(func(o Origin) bool { return o.Kind != Plain }) {
			plain = plain.Union(failures)
			continue
		}
		if failures.All(OfKind(Status, Downstream, Stream)) && !part.MayBeNil() { // nothing later can win, nor anything that is no status
			return carriers.Filter(func(o Origin) bool { return o.Kind != Plain && o.Kind != Context }).Union(failures).Wrap(ids...)
		}
		if len(carriers) > 0 {
			failures = failures.Map(unsureIfPlain)
			carriers = carriers.Map(unsureIfPlain)
		}
		carriers, sure = carriers.Union(failures), sure && part.MayBeNil()
	}
	if !sure {
		plain = nil // a carrier is always there, and decides
	}
	return carriers.Union(plain).Wrap(ids...)
}

func unsureIfPlain(o Origin) Origin {
	if o.Kind == Plain || o.Symbolic() {
		return o.With(Unsure)
	}
	return o
}
