package value

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// Answer is what a test on values can give.
type Answer uint8

// The answers. Either means that both happen, as the world decides. Unsure means that one of them is the truth,
// and we can't tell which; what follows from it is in doubt.
const (
	Unsure Answer = iota
	No
	Yes
	Either
)

// AnswerOf returns Yes or No.
func AnswerOf(truth bool) Answer {
	if truth {
		return Yes
	}
	return No
}

// Sentinel returns an error of the standard library or of a driver, which are not read.
func (p *Pool) Sentinel(key string) *Value { return p.Of(Value{Kind: Plain, Sentinel: key}) }

// Library returns some error of a package. Those of packages that no test can tell apart are one value.
func (p *Pool) Library(path string, isParser bool) *Value {
	switch {
	case isParser:
	case rpc.IsInternals(path):
		path = "database/sql"
	case rpc.IsStandard(path):
		path = "io"
	default:
		path = rpc.Owner(path)
	}
	return p.Of(Value{Kind: Library, Name: path, Open: isParser})
}

// Wrapped returns an error that keeps the parts in its chain. The maker is the package of the wrapping function.
//
// The ways to wrap and to join a few errors are countless, and almost no code can tell them apart. So there is one
// wrapper around all the errors inside, or two if the program counts Layers.
func (p *Pool) Wrapped(maker string, parts ...*Value) *Value {
	doubt := slices.ContainsFunc(parts, func(part *Value) bool { return part.Doubt })
	wrapper := Value{Kind: Wrap, Name: maker, Parts: Map(parts, p.Sure)}
	if !p.Layers {
		return p.Doubted(p.flat(&wrapper), doubt)
	}
	wrapper.Parts = Map(wrapper.Parts, p.flat)
	return p.Doubted(p.Linked(p.Of(wrapper)), doubt)
}

// flat returns a wrapper without those inside it. It is as hard to look through as the hardest of them.
func (p *Pool) flat(v *Value) *Value {
	if !v.Is(Wrap) || v.Sentinel != "" {
		return v
	}
	flat := Value{Kind: Wrap, Name: v.Name}
	var visit func(*Value)
	visit = func(link *Value) {
		switch {
		case link.Is(Wrap) && link.Sentinel == "":
			if rpc.Opacity(link.Name) > rpc.Opacity(flat.Name) {
				flat.Name = link.Name
			}
			for _, part := range link.Parts {
				visit(part)
			}
			if len(link.Parts) > 1 {
				flat.Name = rpc.JoinMaker
			}
		case (!link.Is(Plain) || link.Sentinel != "") && !slices.Contains(flat.Parts, link): // no test finds any other
			flat.Parts = append(flat.Parts, link)
		}
	}
	switch visit(v); {
	case len(flat.Parts) == 0:
		return p.Of(Value{Kind: Plain})
	case len(flat.Parts) == 1 && flat.Parts[0].Is(Unknown) && flat.Parts[0].Sentinel == "":
		return p.Of(Value{Site: flat.Parts[0].Site})
	}
	return p.Linked(p.Of(flat))
}

// maxChain limits the links of one error.
const maxChain = 8

// Linked bounds an error that has just been given a link, so that recursion which wraps at each level comes to an end.
// It drops the outermost of three like links, which only code that unwraps exactly twice can tell. Of a long chain,
// and of a list of lists of errors, it keeps the links but not their order, and so puts the error in doubt.
func (p *Pool) Linked(v *Value) *Value {
	for at, inner := range v.Parts {
		if alike(v, inner, at) && alike(inner, inner.Parts[at], at) {
			return inner
		}
	}
	isNested := func(part *Value) bool {
		return part.isListOfErrors() && slices.ContainsFunc(part.Parts, (*Value).holdsListOfErrors)
	}
	if v.height <= maxChain && (v.Kind == Wrap || v.Find(isNested) == nil) {
		return v
	}
	cut := *v
	cut.Parts = Map(v.Parts, p.unchained)
	if shorter := p.Of(cut); shorter.height <= maxChain {
		return p.Doubted(shorter, true)
	}
	return p.Unknown
}

func (v *Value) isListOfErrors() bool { return v.Kind == List && v.errs }

func (v *Value) holdsListOfErrors() bool { return v.Find((*Value).isListOfErrors) != nil }

// unchained puts all the links of each error in a value side by side, as if they had been joined.
func (p *Pool) unchained(v *Value) *Value {
	if !v.IsError() {
		holder := *v
		holder.Parts = slices.Compact(Map(v.Parts, p.unchained))
		return p.Of(holder)
	}
	joined := Value{Kind: Wrap, Name: rpc.JoinMaker}
	v.Find(func(link *Value) bool {
		if link.IsError() && (!link.Is(Wrap) || link.Sentinel != "") {
			joined.Parts = append(joined.Parts, p.emptied(link))
		}
		return false
	})
	slices.SortFunc(joined.Parts, Compare)
	joined.Parts = slices.Compact(joined.Parts)
	return p.Of(joined)
}

// emptied returns a link with a plain error in place of each that it holds.
func (p *Pool) emptied(link *Value) *Value {
	empty := *link
	empty.Doubt, empty.Parts = false, Map(link.Parts, func(part *Value) *Value {
		if part.IsError() {
			return p.Of(Value{Kind: Plain})
		}
		return p.emptied(part)
	})
	if empty.Kind == List {
		empty.Parts = slices.Compact(empty.Parts)
	}
	return p.Of(empty)
}

// Replaced returns the value with every occurrence of one part replaced by another.
func (p *Pool) Replaced(v, from, to *Value) *Value {
	if v == from {
		return to
	}
	if v.Find(func(part *Value) bool { return part == from }) == nil {
		return v
	}
	replaced := *v
	replaced.Parts = Map(v.Parts, func(part *Value) *Value { return p.Replaced(part, from, to) })
	return p.Of(replaced)
}

// alike reports whether two links differ only in one part.
func alike(a, b *Value, except int) bool {
	return a.Kind == b.Kind && a.Name == b.Name && a.Type == b.Type && a.Code == b.Code && a.Doubt == b.Doubt && b.Sentinel == "" && slices.Equal(a.Keys, b.Keys) &&
		len(a.Parts) == len(b.Parts) && slices.Equal(a.Parts[:except], b.Parts[:except]) && slices.Equal(a.Parts[except+1:], b.Parts[except+1:])
}

// Equal answers a == b.
func Equal(a, b *Value) Answer {
	switch {
	case a.Is(Quote) && b.Is(Quote) && a.Name != "" && b.Name != "": // the texts of sentinels
		return AnswerOf(a.Name == b.Name)
	case a.Is(Prose) && b.isWords() || b.Is(Prose) && a.isWords(): // the program knows the answer, but we have not kept the words
		return Unsure
	case a == nil || b == nil || a.Is(Data, Shared, Prose, Quote) || b.Is(Data, Shared, Prose, Quote):
		return Either
	case a.IsNil() || b.IsNil():
		return AnswerOf(a.IsNil() == b.IsNil())
	case a.Sentinel != "" && a.Sentinel == b.Sentinel:
		return Yes
	case a.Is(Unknown) || b.Is(Unknown):
		return Either
	case a.Is(Library):
		return libraryIs(a, b)
	case b.Is(Library):
		return libraryIs(b, a)
	case a.Type != b.Type && a.Type != "" && b.Type != "":
		return No
	case a.Is(Const) && b.Is(Const):
		return AnswerOf(a.Name == b.Name)
	case a.Is(Object, Const) && b.Is(Object, Const) && !strings.HasPrefix(a.Type, "*") && !strings.HasPrefix(b.Type, "*"):
		return equalFields(a, b)
	case a.Sentinel != "" || b.Sentinel != "":
		if a.Is(Object) && b.Is(Object) && (a.Open || b.Open) {
			return Unsure
		}
		return No
	case a.Kind != b.Kind:
		return No
	}
	return Either // two errors that were made apart, or one error twice
}

func (v *Value) isWords() bool { return v.Is(Prose) || v.Is(Const) && v.Name != `""` }

func equalFields(a, b *Value) Answer {
	for i, key := range a.Keys {
		if at := slices.Index(b.Keys, key); at >= 0 && Equal(a.Parts[i], b.Parts[at]) == No {
			return No
		}
	}
	if a.Open || b.Open || a.Kind != b.Kind || !slices.Equal(a.Keys, b.Keys) {
		return Unsure
	}
	answer := Yes
	for i := range a.Parts {
		switch Equal(a.Parts[i], b.Parts[i]) {
		case No:
			return No
		case Yes:
		default:
			answer = Unsure
		}
	}
	if answer == Unsure && a.Sentinel != "" && b.Sentinel != "" {
		return No // two sentinels that were equal would be one
	}
	return answer
}

// libraryIs says whether some error of a library can be this one.
func libraryIs(library, other *Value) Answer {
	switch {
	case library.IsTypical():
		return No
	case other.Is(Library):
		return Either
	case other.Sentinel == rpc.ContextCanceled || other.Sentinel == rpc.ContextDeadline: // those are values of their own
		return No
	case other.Sentinel != "" && library.MayUse(rpc.PackageOf(other.Sentinel)), other.Type != "" && library.MayUse(rpc.PackageOf(other.Type)):
		return Either
	}
	return No
}

// MayUse reports whether the errors of a Library value can be those of a package: its own, the standard library's,
// or for a driver, another driver's.
func (v *Value) MayUse(path string) bool {
	if v.Open && rpc.IsStandard(path) { // a parser of bytes in memory
		return path == v.Name || path == "io"
	}
	return rpc.IsStandard(path) || rpc.SameOwner(v.Name, path) || rpc.IsInternals(v.Name) && rpc.IsInternals(path)
}

// Typical returns the error with each Library in it replaced by one of that library's ordinary errors, which no test
// picks out. That a library's error may be a sentinel which gets a code does not help all its others.
func (p *Pool) Typical(v *Value) *Value {
	if v.Find(func(part *Value) bool { return part.Is(Library) }) == nil {
		return v
	}
	typical := *v
	if typical.Parts = Map(v.Parts, p.Typical); v.Is(Library) && !v.Open {
		typical.Code = catalog.Unknown
	}
	return p.Of(typical)
}

// IsTypical reports whether the value is a Library that Typical has made.
func (v *Value) IsTypical() bool { return v.Is(Library) && v.Code == catalog.Unknown }
