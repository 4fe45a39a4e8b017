package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file says which of two failures a call meets first.

// ComesAfter reports whether the same instruction could have failed on the way to this failure, as part of another one.
// The second look at an entity or a credential finds what the first did.
func (f *Failure) ComesAfter(earlier *Failure) bool {
	sameSource := func(a, b *Failure) bool { return a.Site == b.Site }
	seen := earlier.Guard.Reads & anyField
	isOfOtherField := f.Guard.Reads.OnlyRequest() && seen != 0 && f.Guard.Reads&anyField&^seen != 0
	if !sameSource(f, earlier) || f.At.Site != earlier.At.Site || isOfOtherField || f.hasKeyOfItsOwn(earlier) || f.InMapper && !slices.EqualFunc(f.From(), earlier.From(), sameSource) {
		return false
	}
	mine, theirs, ok := f.partsFrom(earlier)
	return ok && theirs.Dominates(mine)
}

// hasKeyOfItsOwn reports whether the request gives the failure's key, and the other's is another field or a value of the server's.
func (f *Failure) hasKeyOfItsOwn(other *Failure) bool {
	mine, theirs := f.Inputs(), other.Inputs()
	isServers := !theirs.Has(Request | ByRequest | Metadata | Identity | Untraced)
	return mine.Has(Request|ByRequest) && !mine.Has(Untraced) && (isServers || f.HasOtherKey(other))
}

// IsWrittenAfter reports whether the way to the failure passes that to another, further up in some function.
func (f *Failure) IsWrittenAfter(earlier *Failure) bool {
	mine, theirs, ok := f.partsFrom(earlier)
	return ok && theirs.Span().Start.Line < mine.Span().Start.Line
}

// partsFrom returns the steps of one function at which the ways to two failures part.
func (f *Failure) partsFrom(other *Failure) (mine, theirs ir.Site, ok bool) {
	a, b := f.stack(), other.stack()
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || a[0].Func != b[0].Func {
		return mine, theirs, false
	}
	return a[0], b[0], true
}

// Question is what a check asks of some fields of the request: whether they are empty, or a library's function takes them.
type Question struct {
	fields Reads
	asks   string
}

// Question returns the one that the failure answers. It is zero for any other failure.
func (f *Failure) Question() Question {
	switch fields := f.Guard.Reads & anyField; {
	case fields == 0 || !f.Guard.Reads.OnlyRequest() || f.IsOperational():
	case f.How == solve.Failed:
		return Question{fields, f.Note}
	case f.Guard.Form == Check && f.Guard.Empty && f.Guard.Name != "":
		return Question{fields, fieldOf(f.Guard.Name)}
	}
	return Question{}
}

// AsksAfter takes a failure with the same Question, and reports whether a call meets that one first.
func (f *Failure) AsksAfter(earlier *Failure) bool {
	mine, theirs, ok := f.partsFrom(earlier)
	return ok && theirs.Instr().Calls() && theirs.Dominates(mine)
}

// SharesCalls reports whether two failures are made by the same stack of calls.
func (f *Failure) SharesCalls(other *Failure) bool {
	return f.Site == other.Site && slices.Equal(f.stack(), other.stack())
}

// stack returns the calls that lead to the failure, the outermost first, and then its own place.
func (f *Failure) stack() []ir.Site {
	if f.calls == nil {
		for place, ok := f.At, true; ok; place, ok = place.Outer() {
			f.calls = append(f.calls, place.Site)
		}
		slices.Reverse(f.calls)
	}
	return f.calls
}
