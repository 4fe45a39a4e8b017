package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file weighs a failed call, and a branch that answers one.

// ofCall covers the error of a library or an interface.
func ofCall(o flow.Origin) Cause {
	reads, name, role := o.Why().Reads, rpc.LastName(o.Name), rpc.FuncOf(o.Name).Role
	path := rpc.PackageOf(o.Name)
	foreign := !rpc.IsStandard(path) && !rpc.IsInternals(path) && role == rpc.NoRole || strings.HasPrefix(o.Name, "interface.")
	parses := role == rpc.Parses || foreign && rpc.IsParserName(name)
	fromCaller := reads.Has(flow.Request|flow.Metadata) || reads.Params != 0
	switch {
	case reads.OnlyRequest() && (role == rpc.Validates || foreign && rpc.IsValidatorName(name)):
		return Cause{Kind: BadRequest, Evidence: Validator, Subject: name}
	case reads.OnlyRequest() && parses:
		return Cause{Kind: BadRequest, Evidence: Parser, Subject: rpc.Short(o.Name)}
	case rpc.MeaningOf(o.Name) == rpc.BadCredentials && reads.Has(flow.Request):
		return Cause{Kind: Unauthenticated, Evidence: Callee}
	case fromCaller || o.Kind != flow.Plain:
	case role == rpc.Encodes && (!reads.Has(flow.Untraced|flow.ByRequest) || reads.Has(flow.Stored)),
		role == rpc.Parses && isServers(reads),
		rpc.IsInternals(path) && !reads.Has(flow.Untraced|flow.ByRequest):
		return Cause{Kind: ServerFault, Evidence: Parser, Subject: rpc.Short(o.Name)}
	}
	return Cause{}
}

// ofFailure covers an answer to another error.
func ofFailure(o flow.Origin, phrase Kind) Cause {
	tests := o.Why().Tests
	if tests.Any(flow.Test.Recognises) {
		if o.Has(flow.Mapped) || o.Why().Indirect {
			return Cause{} // a mapper is judged where it stands
		}
		return ofTests(tests, o, phrase)
	}
	if found := ofAll(o.From); found.Kind != None && (found.Kind != BadRequest || phrase != Unauthenticated) && (found.Kind != ServerFault || phrase != Outage) {
		return found
	}
	switch args := o.Why().Args; {
	case phrase == BadRequest && args.OnlyRequest() && (o.From.All(isAboutArguments) || o.From.All(calledBy(rpc.IsValidatorName)) && !IsOperational(o) && !o.From.Any(flow.Origin.OffTheWire)):
		return Cause{Kind: BadRequest, Evidence: Phrase}
	case args.Has(flow.Metadata) && phrase != Denied && o.From.All(calledBy(rpc.IsAuthenticatorName)):
		// It may fail for reasons of its own too, so only a code that blames the request is wrong.
		return Cause{Kind: Unauthenticated, Evidence: Callee}.allowing(catalog.Internal, catalog.Unavailable, catalog.PermissionDenied)
	}
	// Any failure of the call comes this way, so most phrases are only a guess at it.
	if reportsAttempt(o.Born().Message) || phrase == NotFound || phrase == Duplicate || phrase == Precondition || phrase == Conflict {
		return Cause{}
	}
	return ofPhrase(phrase, o.Why())
}

// isAboutArguments reports whether a failure comes from code that looked at the request and at nothing else.
func isAboutArguments(o flow.Origin) bool {
	return o.Kind == flow.Plain && !IsOperational(o) && rpc.FuncOf(o.Name).Role != rpc.Encodes && inputsOf(o).NothingButRequest()
}

// calledBy returns a predicate for the errors that come out of a function with such a name.
func calledBy(isNamed func(string) bool) func(flow.Origin) bool {
	return func(o flow.Origin) bool {
		if o.Via != nil {
			return isNamed(rpc.LastName(o.Via.Callee))
		}
		return isNamed(rpc.LastName(o.Name))
	}
}

// ofTests returns the cause that each path into the branch has found.
func ofTests(paths flow.Paths, o flow.Origin, phrase Kind) Cause {
	var found Cause
	// A key that can't be right names nothing either, so the two are often answered together.
	named := slices.DeleteFunc(slices.Clone(paths), isMalformed)
	for i, path := range named {
		var here Cause
		for _, test := range path {
			if kind := meaningOfCode(test.Code); test.Holds && test.Op == flow.CodeIs && (kind == phrase || kind == Canceled && len(paths) > 1) {
				here = Cause{Kind: kind, Evidence: Phrase} // unless the message agrees, the code is translated on purpose
			}
			if kind := meaningOf(test.Key); test.Holds && kind != None && !strings.Contains(test.Key, flow.KeySeparator) {
				here = Cause{Kind: kind, Evidence: Sentinel, Subject: rpc.Short(strings.TrimPrefix(test.Key, flow.TextKey))}
			}
		}
		switch {
		case i == 0:
			found = here
		case isContext(found.Kind) && isContext(here.Kind) && found.Kind != here.Kind:
			found = Cause{Kind: ContextEnded, Evidence: Sentinel}
		case here.Kind != found.Kind:
			return Cause{}
		}
	}
	if len(named) < len(paths) {
		if found.Kind != NotFound {
			return Cause{}
		}
		found = Cause{Kind: NotFound, Evidence: Phrase, Subject: found.Subject}.allowing(catalog.InvalidArgument)
	}
	// A mapper can't know whose key it was.
	needsKey := found.Kind == NotFound || found.Kind == Duplicate || found.Kind == BadRequest
	if needsKey && !Keyed(o) && !o.From.Any(flow.OfKind(flow.Param)) && !namesKey(o, found.Kind == phrase) {
		return Cause{}
	}
	return found
}

// isMalformed reports whether a path has found a sentinel that is named for an invalid value, and says no more.
func isMalformed(path flow.Path) bool {
	return slices.ContainsFunc(path, func(t flow.Test) bool {
		return t.Holds && t.Op == flow.Is && meaningOf(t.Key) == None && strings.HasPrefix(words(rpc.LastName(t.Key)), "err invalid")
	})
}

// namesKey covers a store, whose callers are out of sight: its message says the same as its test, and quotes a key that it was given.
func namesKey(o flow.Origin, agrees bool) bool {
	return agrees && o.Born().Says.Has(flow.Untraced) && inputsOf(o).Has(flow.Untraced)
}

func meaningOfCode(code catalog.Code) Kind {
	return map[catalog.Code]Kind{catalog.NotFound: NotFound, catalog.AlreadyExists: Duplicate, catalog.Canceled: Canceled}[code]
}

func isContext(kind Kind) bool { return kind == Canceled || kind == Deadline || kind == ContextEnded }

// ofAll returns the cause that all the failures of a call share.
func ofAll(failures flow.Set) Cause {
	var found Cause
	for i, from := range failures {
		here := Of(from, "")
		if here.Kind == None && isValidation(from) {
			here = Cause{Kind: BadRequest, Evidence: Guard}
		}
		if isOwnCodec(from) {
			here = Cause{Kind: ServerFault, Evidence: Parser, Subject: rpc.Short(from.Via.Callee)}
		}
		switch {
		case from.Kind == flow.Context && from.Has(flow.Unsure) && i+1 < len(failures):
			continue
		case from.Kind == flow.Status && (here.Kind != BadRequest || from.Code != catalog.InvalidArgument), from.Has(flow.Unsure), isRemote(from):
			return Cause{}
		case here.Kind == None || here.Evidence == Phrase || found.Kind != None && here.Kind != found.Kind:
			return Cause{}
		case found.Kind != None:
			continue
		}
		found = Cause{Kind: here.Kind, Evidence: Callee, Subject: here.Subject}
		switch {
		case here.Kind == BadRequest && from.Via != nil && from.Via.Callee != "" && from.Kind != flow.Method:
			found.Evidence, found.Subject = Validator, from.Born().Function
		case here.Kind == BadRequest && here.Evidence == Guard:
			found.Evidence = Guard
		case here.Evidence == Parser || here.Evidence == Validator:
			found.Evidence = here.Evidence
		}
	}
	return found
}

// isValidation reports whether an error comes from a validator that holds the request against the server's rules.
func isValidation(o flow.Origin) bool {
	guard := o.Why()
	return o.Kind == flow.Plain && o.Via != nil && rpc.IsValidatorName(rpc.LastName(o.Via.Callee)) && guard.Form == flow.Check &&
		guard.Reads.Has(flow.Request) && !guard.Reads.Has(flow.Stored)
}

// isOwnCodec reports whether an error comes from the project's own encoder or decoder, given none of the caller's data.
func isOwnCodec(o flow.Origin) bool {
	reads := o.Why().Reads
	return o.Kind == flow.Plain && o.Via != nil && o.Why().Form == flow.Check && isServers(reads) &&
		rpc.StartsWithAny(strings.ToLower(rpc.LastName(o.Via.Callee)), "encode", "decode", "marshal", "unmarshal", "serialize", "deserialize")
}

// isServers reports whether a value is proven to be the server's own, or stored data.
func isServers(reads flow.Reads) bool {
	return reads.Params == 0 && reads.Has(flow.Other) && !reads.Has(flow.Request|flow.Metadata) && (reads.Has(flow.Stored) || !reads.Has(flow.Untraced|flow.ByRequest))
}

// ofIdentity covers a plain error that is, or wraps, a sentinel or a type with a telling name.
func ofIdentity(o flow.Origin) Cause { return meaningOfChain(o, Keyed(o)) }

func meaningOfChain(o flow.Origin, keyed bool) Cause {
	for _, id := range o.IDs {
		kind := meaningOf(id)
		if kind != None && (keyed || kind != NotFound && kind != Duplicate && kind != BadRequest) {
			return Cause{Kind: kind, Evidence: Sentinel, Subject: rpc.Short(id)}
		}
	}
	return Cause{}
}
