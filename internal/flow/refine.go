package flow

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

type answer uint8

const (
	no answer = iota
	yes
	maybe
)

func answerIf(holds bool) answer {
	if holds {
		return yes
	}
	return no
}

// Refine keeps the origins that can take one of the paths.
func (s Set) Refine(paths Paths) Set {
	if len(paths) == 1 && len(paths[0]) == 0 {
		return s
	}
	var kept Set
	for _, origin := range s {
		for _, path := range paths {
			if refined, ok := origin.refine(path); ok {
				kept = append(kept, refined)
			}
		}
	}
	return kept.Compact()
}

// Failures keeps the origins that are not nil.
func (s Set) Failures() Set { return s.Refine(Only(Test{Op: IsNil})) }

func (o Origin) refine(path Path) (Origin, bool) {
	for _, test := range path {
		switch o.ask(test) {
		case answerIf(test.Holds):
		case maybe:
			o = o.assume(test)
		default:
			return o, false
		}
	}
	return o, true
}

// assume records an answer that the origin could have given.
func (o Origin) assume(test Test) Origin {
	switch {
	case o.Kind == Context && test.Op != Asks:
		o.Code = catalog.Canceled
		if (test.Key == rpc.ContextDeadline) == test.Holds {
			o.Code = catalog.DeadlineExceeded
		}
		return o
	case test.Op == Asks && o.Kind != Opaque && !o.Symbolic() && (test.Holds || !o.Has(Open) && len(o.IDs) > 0 || o.Kind == Context):
		// The predicate has one answer for this error, and we don't know which.
		o.Flags |= Unsure
	}
	if !slices.Contains(o.Tests, test) {
		o.Tests = append(slices.Clip(o.Tests), test)
	}
	return o
}

func (o Origin) ask(test Test) answer {
	if o.Kind == Nil {
		return answerIf(test.Op == IsNil)
	}
	if (test.Op == Is || test.Op == Equal) && o.hasAny(test) {
		return answerIf(test.Op == Is || !o.Has(Wrapped) || strings.HasPrefix(test.Key, rpc.TypePrefix))
	}
	if test.Op == Equal && o.Has(Wrapped) {
		return no
	}
	if known := o.Tests.answer(test); known != maybe {
		return known
	}
	if o.Unknowable() {
		return maybe
	}
	switch test.Op {
	case IsNil:
		return no
	case Is, Equal:
		return o.askIdentity(test)
	case HasStatus:
		return answerIf(o.Kind != Plain && o.Kind != Context && (o.Family == test.Family || o.Family == rpc.NoFamily))
	case CodeIs:
		return o.askCode(test)
	default:
		if o.isStrangerTo(test.Key) {
			return no
		}
		return maybe
	}
}

// isStrangerTo reports whether a predicate whose body we can't follow, or an interface, cannot be about this error.
func (o Origin) isStrangerTo(key string) bool {
	isType := func(id string) bool { return strings.HasPrefix(id, rpc.TypePrefix) }
	switch {
	case o.isParseError():
		return rpc.IsNamed(key)
	case o.Kind != Plain || o.Has(Open) || o.Born().Message == "" || slices.ContainsFunc(o.IDs, isType):
		return false
	case isType(key): // what errors.New makes has no methods to speak of
		return !o.Has(Wrapped)
	}
	home := owner(rpc.PackageOf(key))
	atHome := func(id string) bool { return owner(rpc.PackageOf(id)) == home }
	return rpc.IsNamed(key) && owner(o.Born().Package) != home && !slices.ContainsFunc(o.IDs, atHome)
}

func (o Origin) isParseError() bool {
	return o.Kind == Plain && len(o.IDs) == 0 && rpc.FuncOf(o.Name).Role == rpc.Parses
}

func (o Origin) hasAny(test Test) bool {
	for key := range strings.SplitSeq(test.Key, KeySeparator) {
		if slices.Contains(o.IDs, key) {
			return true
		}
	}
	return false
}

// answer looks for the test, or one that decides it, among those that were passed.
func (p Path) answer(test Test) answer {
	if test.Op == IsNil && p.Fails() || test.Op != IsNil && p.IsNil() {
		return no
	}
	for _, past := range p {
		same := past.Key == test.Key && past.Code == test.Code && past.Family == test.Family
		switch {
		case same && past.Op == test.Op:
			return answerIf(past.Holds)
		case same && past.Op == Equal && past.Holds && test.Op == Is:
			return yes
		case same && past.Op == Is && !past.Holds && test.Op == Equal:
			return no
		case past.Op == Equal && test.Op == Equal && !past.Holds && shared(test.Key, past.Key) == len(test.Keys()),
			past.Op == Equal && test.Op == Equal && past.Holds && shared(test.Key, past.Key) == 0 && !strings.Contains(past.Key+test.Key, rpc.TypePrefix):
			return no
		case past.Op == Equal && test.Op == Equal && past.Holds && shared(past.Key, test.Key) == len(past.Keys()):
			return yes
		case past.Holds && past.Op == CodeIs && test.Op == CodeIs && past.Code != test.Code:
			return no
		case past.Holds && past.Plain && (test.Op == HasStatus || test.Op == CodeIs && test.Code != catalog.Unknown):
			return no
		case past.Holds && past.Plain && test.AboutContext():
			return no
		case past.Holds && past.Plain && test.Plain && !same && !strings.Contains(past.Key+test.Key, KeySeparator):
			return no
		}
	}
	return maybe
}

// shared counts the keys of one test that another has too.
func shared(keys, others string) int {
	count := 0
	others = KeySeparator + others + KeySeparator
	for key := range strings.SplitSeq(keys, KeySeparator) {
		if strings.Contains(others, KeySeparator+key+KeySeparator) {
			count++
		}
	}
	return count
}

func (o Origin) askIdentity(test Test) answer {
	isContext := test.AboutContext()
	switch o.Kind {
	case Context:
		if isContext && o.Code == catalog.OK {
			return maybe
		}
		return answerIf(isContext && (o.Code == catalog.Canceled) == (test.Key == rpc.ContextCanceled))
	case Downstream, Stream:
		// Statuses compare by value, and connect keeps the caller's own context error in the chain.
		if isContext && o.Family != rpc.GRPC || !test.Plain && !isContext && !strings.Contains(test.Key, KeySeparator) {
			return maybe
		}
	case Plain:
		if o.Has(Open) && !isContext && slices.ContainsFunc(test.Keys(), o.mayBe) {
			return maybe
		}
	case Status:
		if o.Has(Open) {
			return maybe
		}
	default:
	}
	return no
}

// mayBe reports whether a library's error can be this sentinel: its own, or the standard library's.
func (o Origin) mayBe(key string) bool {
	if o.Name == "" { // a type with an Is method
		return true
	}
	home, sentinel := rpc.PackageOf(o.Name), rpc.PackageOf(key)
	if o.Has(Typical) && (rpc.IsStandard(sentinel) || rpc.IsInternals(sentinel)) {
		return false
	}
	if rpc.LastName(key) == "ErrNoRows" && !rpc.MayLackRow(o.Name) {
		return false
	}
	if rpc.IsStandard(sentinel) {
		return rpc.FuncOf(o.Name).Role != rpc.Parses || sentinel == home
	}
	return !rpc.IsStandard(home) && owner(home) == owner(sentinel) || rpc.IsInternals(home) && rpc.IsInternals(sentinel)
}

// owner returns the host and the first directory of an import path.
func owner(path string) string {
	parts := strings.SplitN(path, "/", 3)
	if len(parts) > 1 && parts[0] == "github.com" {
		return parts[0] + "/" + parts[1]
	}
	return parts[0]
}

func (o Origin) askCode(test Test) answer {
	if o.ask(Test{Op: HasStatus, Family: test.Family}) == no {
		return answerIf(test.Code == catalog.Unknown)
	}
	if o.Kind == Status {
		return answerIf(o.Code == test.Code)
	}
	return maybe
}

// Settled returns what the tests that an unknowable origin has passed prove it to be.
func (o Origin) Settled() Origin {
	if o.Kind != Method && o.Kind != Opaque && o.Kind != Downstream {
		return o
	}
	for _, test := range o.Tests {
		switch {
		case !test.Holds:
		case test.Op == IsNil:
			return Origin{}
		case test.Op == CodeIs && test.Code != catalog.Unknown:
			o.Kind, o.Code, o.Family, o.Flags = Status, test.Code, test.Family, o.Flags|Inherited
			return o
		case test.AboutContext():
			o.Kind = Context
			return o.assume(test)
		case test.Plain && o.Kind != Downstream && !strings.Contains(test.Key, KeySeparator):
			if slices.ContainsFunc(o.Tests, func(t Test) bool { return t.Op == Equal && !t.Holds && shared(test.Key, t.Key) > 0 }) {
				o.Flags |= Unsure // only if it is wrapped, which nothing shows
			}
			o.Kind = Plain
			return o.Identified(test.Key)
		}
	}
	return o
}
