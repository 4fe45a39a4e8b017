package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file weighs a branch that answers another error: by the tests that lead into it, or by all that the call can fail with.

// ofAnswer covers an answer to another error.
func (f *Failure) ofAnswer(phrase Kind, serves string, within []*Failure) Cause {
	if f.Guard.Recognises() {
		if f.IsMapped() || f.Guard.Indirect {
			return Cause{}
		}
		if found := f.ofTests(phrase, serves); found.Kind != None || !f.picksSentinels() {
			return found
		}
		return f.ofAll(serves, within)
	}
	found := f.ofAll(serves, within)
	phraseIsBetter := found.Kind == BadRequest && phrase == Unauthenticated || found.Kind == ServerFault && phrase == Outage
	if found.Kind != None && !phraseIsBetter {
		return found
	}
	calledBy := func(isNamed func(string) bool) func(*Failure) bool {
		return func(from *Failure) bool { return isNamed(rpc.LastName(from.Callee(f.At.Call))) }
	}
	aboutArguments := func(from *Failure) bool {
		return from.IsPlain() && !from.IsOperational() && rpc.FuncOf(from.Note).Role != rpc.Encodes && from.Inputs().NothingButRequest()
	}
	switch args := f.Guard.Args; {
	case phrase == BadRequest && args.OnlyRequest() && f.AnswersOnly(aboutArguments):
		return Cause{Kind: BadRequest, Evidence: Phrase}
	case args.Has(Metadata) && args.Has(Credential) && phrase != Denied && f.Guard.Failed.Valid() && rpc.ParsesToken(f.Guard.Failed.Instr().Callee()):
		return Cause{Kind: Unauthenticated, Evidence: Callee}.allowing(catalog.InvalidArgument)
	case args.Has(Metadata) && phrase != Denied && f.AnswersOnly(calledBy(rpc.IsAuthenticatorName)):
		// It may fail for reasons of its own too, so only a code that blames the request is wrong.
		return Cause{Kind: Unauthenticated, Evidence: Callee}.allowing(catalog.Internal, catalog.Unavailable, catalog.PermissionDenied)
	case phrase == Denied && f.AnswersOnly((*Failure).IsOperational):
		return Cause{} // whatever the words say, nothing was refused
	case reportsAttempt(f.Message()) || phrase == NotFound || phrase == Duplicate || phrase == Precondition || phrase == Conflict:
		return Cause{} // any failure of the call comes this way, so most phrases are only a guess at it
	}
	return ofPhrase(phrase, f.Guard)
}

// picksSentinels reports whether the branch is known to be for some of the user's sentinels, by tests that name no cause:
//
//	case isAnyOf(err, ErrNoOrder, ErrNoCustomer):
func (f *Failure) picksSentinels() bool {
	namesCause := func(test Test) bool { return test.Holds && (test.OfCode || f.finder.meaningOf(test.Key) != None) }
	isSentinel := func(from *Failure) bool {
		return from.How == solve.Loaded && f.finder.IsOwn(rpc.PackageOf(from.Value.Sentinel))
	}
	return !slices.ContainsFunc(f.Guard.Tests, namesCause) && f.AnswersOnly(isSentinel)
}

// ofTests returns the cause that all the tests which lead into the branch have found.
func (f *Failure) ofTests(phrase Kind, serves string) (found Cause) {
	malformed := false
	for _, test := range f.Guard.Tests {
		here := Cause{Kind: f.finder.meaningOf(test.Key), Evidence: Sentinel, Subject: rpc.Short(strings.TrimPrefix(test.Key, textKey))}
		if kind := meaningOfCode(test.Code); test.OfCode && (kind == phrase || kind == Canceled && len(f.Guard.Tests) > 1) {
			here = Cause{Kind: kind, Evidence: Phrase} // unless the message agrees, the code is translated on purpose
		}
		switch {
		case !test.Holds || test.Key == "" && !test.OfCode:
		case here.Kind == None && isMalformed(test.Key):
			malformed = true // a key that can't be right names nothing either, so the two are often answered together
		case here.Kind == None && strings.HasPrefix(test.Key, rpc.TypePrefix) && found.Kind != None: // the type whose field was tested
		case here.Kind == None:
			return f.ofWordsForRecognised(phrase, serves)
		case found.Kind == None:
			found = here
		case found.IsOfContext() && here.IsOfContext() && found.Kind != here.Kind:
			found = Cause{Kind: ContextEnded, Evidence: Sentinel}
		case here.Kind != found.Kind:
			return Cause{}
		}
	}
	if malformed {
		if found.Kind != NotFound {
			return Cause{}
		}
		found = Cause{Kind: NotFound, Evidence: Phrase, Subject: found.Subject}.allowing(catalog.InvalidArgument)
	}
	// Once it has picked out the keys that it knows, what is left is most often one that the server makes.
	if nearest := f.Guard.Tests[0]; found.Kind == Duplicate && !nearest.Holds && strings.HasPrefix(nearest.Key, textKey) {
		return Cause{}
	}
	if found.Kind == NotFound && f.AnswersOnly((*Failure).meetsRow) || isBareConflict(found.Subject) && slices.ContainsFunc(f.From(), (*Failure).hasFoundDuplicate) {
		return Cause{}
	}
	// A mapper can't know whose key it was, nor can a store whose callers are out of sight, but its message may say.
	namesKey := found.Kind == phrase && f.Says().Has(Untraced) && f.Inputs().Has(Untraced)
	if needsKey(found.Kind) && !f.InMapper && !f.IsKeyed() && !namesKey {
		return Cause{}
	}
	return found
}

// ofWordsForRecognised covers a branch that has picked out an error whose name says little. Its message is then no guess:
//
//	if ent.IsConstraintError(err) { return status.Error(code, "the name already exists") }
func (f *Failure) ofWordsForRecognised(phrase Kind, serves string) Cause {
	switch {
	case f.InMapper || len(f.Guard.Tests) > 1 || reportsAttempt(f.Message()) && phrase != Duplicate:
		return Cause{}
	case phrase == Duplicate && writes(serves), phrase == NotFound && namesEntity(serves) && f.IsKeyed(), phrase == Precondition && inUse.MatchString(f.Message()):
		return Cause{Kind: phrase, Evidence: Phrase}
	case phrase == Precondition:
		return Cause{}
	}
	return ofPhrase(phrase, f.Guard)
}

func needsKey(kind Kind) bool { return kind == NotFound || kind == Duplicate || kind == BadRequest }

func meaningOfCode(code catalog.Code) Kind {
	return map[catalog.Code]Kind{catalog.NotFound: NotFound, catalog.AlreadyExists: Duplicate, catalog.Canceled: Canceled}[code]
}

// ofAll returns the cause that all the failures of a call share.
func (f *Failure) ofAll(serves string, within []*Failure) (found Cause) {
	for _, from := range f.Siblings() {
		here := from.why(serves, within, f.finder.byValue)
		code, _, hasStatus := from.Status()
		callee := rpc.LastName(from.Callee(f.At.Call))
		isPlainCheck, reads := from.IsPlain() && from.Guard.Form == Check, from.Guard.Reads
		if here.Kind == None && isPlainCheck && rpc.IsValidatorName(callee) && reads.Has(Request) && !reads.Has(Stored|ByRequest) {
			here = Cause{Kind: BadRequest, Evidence: Condition} // a validator that holds the request against the server's rules
		}
		if isPlainCheck && isServers(reads) && isCodec(callee) {
			here = Cause{Kind: ServerFault, Evidence: Parser, Subject: callee}
		}
		hasOwnCode := hasStatus && (here.Kind != BadRequest || code != catalog.InvalidArgument)
		switch {
		case from.IsContext() && from.Guard.Form == Input, !from.IsContext() && !f.Escapes(from), from.IsDefensive() && here.Kind != ServerFault:
			continue
		case here.IsOfContext() && from.Site.Func.Package != f.At.Site.Func.Package: // it is one way of many for a store to stop
			return Cause{}
		case from.MayBeOfOtherCallback() && !f.MayBeOfOtherCallback(), here.IsOfEntity() && (from.IsOfListedRecord() || from.IsFoundBefore()):
			return Cause{}
		case hasOwnCode, here.Kind == None, here.Evidence == Phrase, found.Kind != None && here.Kind != found.Kind:
			return Cause{}
		case found.Kind != None:
			continue
		}
		found = Cause{Kind: here.Kind, Evidence: Callee, Subject: here.Subject, standsAlone: here.standsAlone, also: here.also}
		switch {
		case here.Kind == BadRequest && from.How != solve.Failed && from.How != solve.Gap && from.At.Site.Func != f.At.Site.Func:
			found.Evidence, found.Subject = Validator, from.Function()
		case here.Kind == BadRequest && here.Evidence == Condition, here.Evidence == Parser, here.Evidence == Validator:
			found.Evidence = here.Evidence
		}
	}
	return found
}

// Siblings returns all the failures that the same branch answers in the same way, in this call.
func (f *Failure) Siblings() []*Failure {
	if f.siblings != nil {
		return f.siblings
	}
	return f.From()
}

// Unite tells failures that one place makes of different errors about each other.
func Unite(failures []*Failure) {
	var all []*Failure
	seen := map[*solve.Origin]bool{}
	for _, failure := range failures {
		for _, from := range failure.From() {
			if from.Choice != nil || !seen[from.Origin] {
				seen[from.Origin], all = true, append(all, from)
			}
		}
	}
	for _, failure := range failures {
		failure.siblings = all
		failure.finder.epoch++
	}
}
