package flow

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Set is the origins that a value may have, in the order in which they were found. Sets are never changed in place.
type Set []Origin

// Past fineSize, origins that differ only in their place are merged. Past maxSize, the rest become opaque.
const (
	fineSize = 16
	maxSize  = 64
)

// Unknown returns the set of a value that we can't follow, with the reason.
func Unknown(reason string) Set { return Set{{Kind: Opaque, Name: reason}} }

// Union returns the origins of either.
func (s Set) Union(t Set) Set {
	switch {
	case len(t) == 0:
		return s
	case len(s) == 0:
		return t
	}
	return slices.Concat(s, t).Compact()
}

// Map returns the set with each origin changed.
func (s Set) Map(change func(Origin) Origin) Set {
	if len(s) == 0 {
		return nil
	}
	changed := make(Set, len(s))
	for i, origin := range s {
		changed[i] = change(origin)
	}
	return changed
}

// With returns the set with the flags set on each failure.
func (s Set) With(flags Flags) Set {
	return s.Map(func(o Origin) Origin {
		if o.Kind == Nil {
			return o
		}
		return o.With(flags)
	})
}

// Filter returns the origins that satisfy the predicate.
func (s Set) Filter(keep func(Origin) bool) Set {
	var kept Set
	for _, origin := range s {
		if keep(origin) {
			kept = append(kept, origin)
		}
	}
	return kept
}

// Any reports whether some origin satisfies the predicate.
func (s Set) Any(holds func(Origin) bool) bool { return slices.ContainsFunc(s, holds) }

// All reports whether there are origins, and each satisfies the predicate.
func (s Set) All(holds func(Origin) bool) bool {
	return len(s) > 0 && !s.Any(func(o Origin) bool { return !holds(o) })
}

// OfKind returns a predicate for origins of these kinds.
func OfKind(kinds ...Kind) func(Origin) bool {
	return func(o Origin) bool { return slices.Contains(kinds, o.Kind) }
}

// MayBeNil reports whether the value can be nil.
func (s Set) MayBeNil() bool {
	return s.Any(func(o Origin) bool { return o.ask(Test{Op: IsNil}) != no })
}

// Compact removes repeats and keeps the set within its limits. It takes over s, which must be the caller's own.
func (s Set) Compact() Set {
	if len(s) < 2 {
		return s
	}
	s = s.merge(true)
	if len(s) > fineSize {
		s = s.merge(false)
	}
	if len(s) > maxSize {
		s = append(s[:maxSize-1], Unknown("too many origins to follow")...)
	}
	return s
}

// likeness is what two origins must share to be merged.
type likeness struct {
	kind          Kind
	how           How
	family        rpc.Family
	form          Form
	flags         Flags
	sources       Source
	code          catalog.Code
	index, ids    int
	params        uint32
	name, firstID string
	at            source.Pos
	quotesStatus  bool
}

func (o *Origin) likeness(fine bool) likeness {
	like := likeness{kind: o.Kind, how: o.How, family: o.Family, flags: o.Flags &^ Merged, code: o.Code, index: o.Index, ids: len(o.IDs)}
	if len(o.IDs) > 0 {
		like.firstID = o.IDs[0]
	}
	if fine || o.Symbolic() || o.Kind == Downstream {
		like.name = o.Name
	}
	if o.Guard != nil && (fine || !o.Symbolic()) {
		// Whether a failure is the request's must survive merging.
		like.form, like.sources = o.Guard.Form, o.Guard.Reads.Sources&(Request|Other|ByRequest)
		if !o.Guard.Reads.Has(Other) {
			like.params = o.Guard.Reads.Params
		}
	}
	if o.Birth != nil && fine {
		like.at = o.Birth.At.Start
	}
	if !fine {
		like.flags &^= Wrapped | Quoted | Inherited | Mapped | Silent | Chosen
		like.quotesStatus = o.How == Flattened && o.From.Any(OfKind(Status, Downstream))
	}
	return like
}

func (s Set) merge(fine bool) Set {
	likes := make([]likeness, 0, len(s))
	kept := s[:0]
next:
	for i := range s {
		origin := s[i]
		like := origin.likeness(fine)
		for j := range kept {
			if likes[j] == like && slices.Equal(kept[j].IDs, origin.IDs) && kept[j].absorb(&origin, fine) {
				continue next
			}
		}
		kept, likes = append(kept, origin), append(likes, like)
	}
	return kept
}

// absorb makes o stand for other too, unless their tests must stay apart.
func (o *Origin) absorb(other *Origin, fine bool) bool {
	if !slices.Equal(o.Tests, other.Tests) {
		either := Paths{o.Tests}.Or(Paths{other.Tests})
		switch {
		case len(either) == 1:
			o.Tests = either[0]
		case fine || o.Unknowable():
			return false
		default:
			o.Tests = o.Tests.without(o.Tests.without(other.Tests))
		}
	}
	if fine && o.Guard != nil && other.Guard != nil && !slices.EqualFunc(o.Guard.Tests, other.Guard.Tests, slices.Equal) {
		return false
	}
	if len(other.From) > 0 && (len(o.From) != len(other.From) || &o.From[0] != &other.From[0]) {
		o.From = o.From.Union(other.From)
	}
	if len(o.If) == 0 || len(other.If) == 0 {
		o.If = nil
	} else if &o.If[0] != &other.If[0] {
		o.If = o.If.Union(other.If)
	}
	if len(o.Args) == len(other.Args) && len(o.Args) > 0 && &o.Args[0] != &other.Args[0] {
		o.Args = slices.Clone(o.Args)
		for i, arg := range other.Args {
			o.Args[i] = Arg{o.Args[i].Reads.Union(arg.Reads), o.Args[i].Errors.Union(arg.Errors)}
		}
	}
	o.Details, o.Interfaces = o.Details|other.Details, min(o.Interfaces, other.Interfaces)
	if !fine {
		o.Flags = o.Flags&^(Wrapped&^other.Flags) | Merged
	}
	return true
}

// Shallow returns the set for use as a From: the causes of its causes are dropped, so that sets stay small.
func (s Set) Shallow() Set {
	deep := func(o Origin) bool { return o.From.Any(func(from Origin) bool { return len(from.From) > 0 }) }
	if !s.Any(deep) {
		return s
	}
	return s.Map(func(o Origin) Origin {
		var roots Set
		for _, from := range o.From {
			if len(from.From) > 0 && from.Kind == Plain && len(from.IDs) == 0 {
				roots = append(roots, from.From...) // a link that only passed its cause on
				continue
			}
			from.From, from.Flags = nil, from.Flags&^Conditional
			roots = append(roots, from)
		}
		o.From = roots.Compact()
		return o
	})
}

// Outlined drops the history of a dependency's errors, which no finding is about. What depends on an argument stays.
func (s Set) Outlined() Set {
	return s.Map(func(o Origin) Origin {
		if !o.Symbolic() && !o.From.Any(Origin.Symbolic) && !o.Has(Helper) && o.How == Ordinary {
			o.From, o.Via, o.Flags = nil, nil, o.Flags&^Conditional
		}
		return o
	}).Compact()
}
