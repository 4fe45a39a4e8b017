package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file weighs what an error is: its sentinel or its type, and the code that the project gives that elsewhere.

// precedent is the code that the project gives an error. It is zero if the project gives it several.
type precedent struct {
	code catalog.Code
	at   source.Pos
}

// Learn notes the code that a status gives the sentinel or the error type which its branch has recognised.
func (f *Failure) Learn(code catalog.Code) {
	f.finder.epoch++
	here := precedent{code, f.At.Site.Span().Start}
	if caller := f.Guard.Caller; caller != "" {
		if f.finder.noUser[caller] == nil {
			f.finder.noUser[caller] = map[source.Pos]catalog.Code{}
		}
		f.finder.noUser[caller][f.At.Site.Span().Start] = code
	}
	for _, test := range f.Guard.Tests {
		if !test.Holds || !f.finder.IsOwn(rpc.PackageOf(test.Key)) || f.Guard.Indirect {
			continue
		}
		note(f.finder.precedents, test.Key, here)
	}
	for _, from := range f.From() {
		if f.InMapper && from.hasKind() {
			note(f.finder.byValue, from.Value, here)
		}
	}
}

func note[K comparable](precedents map[K]precedent, key K, here precedent) {
	switch before, ok := precedents[key]; {
	case !ok:
		precedents[key] = here
	case before.code != here.code:
		precedents[key] = precedent{}
	}
}

// hasKind reports whether the failure is an error of the project's own type with a constant in some field.
func (f *Failure) hasKind() bool {
	isConstant := func(field *value.Value) bool { return field.Is(value.Const) }
	return f.Value.Is(value.Object) && f.finder.IsOwn(rpc.PackageOf(strings.TrimPrefix(f.Value.Type, "*"))) && slices.ContainsFunc(f.Value.Parts, isConstant)
}

// ofIdentity covers an error that is, or wraps, a sentinel or a type which the project or its name gives a meaning.
func (f *Failure) ofIdentity(serves string, byKind map[*value.Value]precedent) Cause {
	for _, key := range f.Sentinels() {
		found := Cause{Kind: f.finder.meaningOf(key), Evidence: Sentinel, Subject: rpc.Short(key)}
		if isBareConflict(key) && f.hasFoundDuplicate() {
			found.Kind = Duplicate
		}
		before, byValue := byKind[f.Value]
		if !byValue && !f.hasKind() || !strings.HasPrefix(key, rpc.TypePrefix) { // the code of one kind says nothing of another
			before = f.finder.precedents[key]
		}
		switch {
		case kindOf(before.code) == None:
		case found.Kind == None:
			found.Kind, found.Evidence, found.Precedent = kindOf(before.code), Project, before.at
		case found.Best() == before.code:
			found.Precedent = before.at
		}
		if found.Kind == None && isUnauthorized(key) && f.Value.Sentinel == key {
			found = f.ofUnauthorized(found)
		}
		if found.Kind == BadRequest && f.Guard.Name != "" && !f.Inputs().Has(Request) { // it checks a field of a record
			continue
		}
		if found.IsOfContext() && f.Value.Is(value.Object) && !f.Inputs().Has(Call) { // it holds the error of some other context
			continue
		}
		if found.Kind == NotFound && f.holdsImpossible(key) {
			continue
		}
		if found.Kind != None && (!needsKey(found.Kind) || f.IsKeyed() && f.isPointOfCall(found.Kind, serves)) {
			return found
		}
	}
	return Cause{}
}

// ofStatusName covers a status that the project declares with a name and a code of its choice, and returns after a check:
//
//	if len(users) == 0 { return nil, pb.ErrorUserNotFound("") }
func (f *Failure) ofStatusName() Cause {
	key := f.Value.Sentinel
	if key == "" && f.At.Site != f.Site {
		key = f.At.Site.Instr().Callee()
	}
	kind := f.finder.meaningOf(key)
	isChecked := f.Guard.Form == Check || f.Guard.Form == Miss || f.Guard.Form == Hit
	if kind == None || !isChecked || !f.finder.IsOwn(rpc.PackageOf(key)) || !f.Guard.Reads.Has(Request|ByRequest) || f.FollowsWrite() {
		return Cause{}
	}
	return byShape(kind, rpc.Short(key))
}

// hasFoundDuplicate reports whether the branch has recognised one.
func (f *Failure) hasFoundDuplicate() bool {
	return slices.ContainsFunc(f.Guard.Tests, func(test Test) bool { return test.Holds && f.finder.meaningOf(test.Key) == Duplicate })
}

// ofUnauthorized settles a name that HTTP uses for a caller who is not known, and English for one who lacks the right.
// A secret that fails is the former, and a comparison with a stored record the latter.
func (f *Failure) ofUnauthorized(found Cause) Cause {
	switch reads := f.Inputs(); {
	case reads.Has(Secret | BySecret | Credential):
		found.Kind = Unauthenticated
		return found.allowing(catalog.PermissionDenied)
	case f.Guard.Form == Check && !f.Guard.Empty && reads.Has(ByRequest):
		found.Kind = Denied
		return found.allowing(catalog.Unauthenticated)
	}
	return found
}

// ofNoUser covers a branch for a call that has no user, where the project answers most such branches with Unauthenticated.
func (f *Failure) ofNoUser() (found Cause) {
	const enough = 3
	agree, places := 0, f.finder.noUser[f.Guard.Caller]
	for at, code := range places {
		if code != catalog.Unauthenticated {
			continue
		}
		if agree++; !found.Precedent.Valid() || at.Compare(found.Precedent) < 0 {
			found = Cause{Kind: Unauthenticated, Evidence: Project, Subject: "no user", Precedent: at}
		}
	}
	if agree < enough || agree*enough < len(places)*2 {
		return Cause{}
	}
	return found.allowing(catalog.NotFound)
}

// kindOf returns the cause that a code says best, if it is one that the caller can act on.
func kindOf(code catalog.Code) Kind {
	for kind := BadRequest; kind < ServerFault; kind++ {
		if (Cause{Kind: kind}).Best() == code {
			return kind
		}
	}
	return None
}

// IsAbsence reports whether the failure is, or has been found to be, an error that stands for a missing entity.
func (f *Failure) IsAbsence() bool {
	return slices.ContainsFunc(f.Sentinels(), func(key string) bool { return f.finder.meaningOf(key) == NotFound })
}

// IsMalformed reports whether the failure's sentinel is named like one for a key that can't be right.
func (f *Failure) IsMalformed() bool { return slices.ContainsFunc(f.Sentinels(), isMalformed) }
