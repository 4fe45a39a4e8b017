package cause

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

// Of returns why an origin was born. Serves names the RPC in which that happens, if it is known.
func Of(o flow.Origin, serves string) Cause {
	message, guard := o.Born().Message, o.Why()
	if o.Has(flow.Mapped) {
		message = ""
	}
	phrase := phraseIn(message)
	var found Cause
	switch guard.Form {
	case flow.Input:
		found = ofCall(o)
	case flow.Failure:
		found = ofFailure(o, phrase)
	case flow.Done:
		if guard.Reads.Has(flow.Call) && guard.Reads.NothingButRequest() {
			found = Cause{Kind: ContextEnded, Evidence: Guard}
		}
	case flow.Check, flow.Miss, flow.Hit:
		found = ofCondition(o, phrase, serves)
	case flow.Unguarded:
		if found = ofPhrase(phrase, guard); isAbsent(o, phrase, serves) && o.Born().Function == serves {
			found = Cause{Kind: NotFound, Evidence: Phrase} // the end of a search
		}
	case flow.Recovered:
	}
	if found.Kind != None && ownsUp.MatchString(message) {
		found = Cause{}
	}
	if o.Kind == flow.Plain && found.Kind != BadRequest {
		if own := ofIdentity(o); own.Kind != None {
			found = own
		}
	}
	return leniently(found, o, phrase, serves)
}

// leniently adds the codes that are defensible given where the evidence came from.
func leniently(c Cause, o flow.Origin, phrase Kind, serves string) Cause {
	reads := inputsOf(o)
	switch c.Kind {
	case NotFound:
		// A dangling reference is a bad argument too, unless the entity is what the call is about, or the message says it is absent.
		if (phrase != NotFound || o.Born().Function != serves || o.Why().Form == flow.Check) && !startsWithAny(serves, "Get", "Delete") {
			return c.allowing(catalog.InvalidArgument, catalog.Aborted)
		}
	case Unauthenticated:
		if !reads.Has(flow.Metadata) && !isLogin(serves) {
			c = c.allowing(catalog.InvalidArgument, catalog.FailedPrecondition)
			if c.Evidence == Phrase && o.Why().Form != flow.Check || !reads.Has(flow.Request|flow.ByRequest|flow.Untraced) {
				c = c.allowing(catalog.Internal, catalog.Unavailable) // they may be the server's own
			}
		}
	case Deadline:
		return c.allowing(catalog.Unavailable) // it may be the server's own limit on a backend
	case Duplicate:
		if c.Evidence == Phrase && !reads.Has(flow.Other) || reads.Has(flow.Local) {
			return c.allowing(catalog.InvalidArgument) // a repeat within the request
		}
	case Precondition, Denied, Exhausted, Unimplemented:
		if o.Why().Form != flow.Failure && o.Why().Reads.Has(flow.Request) && (c.Kind == Precondition || c.Kind == Unimplemented || o.Why().Reads.OnlyRequest()) {
			c = c.allowing(catalog.InvalidArgument)
		}
		if c.Kind == Unimplemented && o.Why().Form != flow.Unguarded {
			c = c.allowing(catalog.FailedPrecondition, catalog.InvalidArgument)
		}
	default:
	}
	return c
}

func isLogin(serves string) bool {
	return startsWithAny(strings.ToLower(serves), "login", "signin", "authenticate")
}

// inputsOf returns all that the origin's guard and the failed calls behind it read.
func inputsOf(o flow.Origin) flow.Reads {
	reads := o.Why().Reads
	for _, from := range o.From {
		reads = reads.Union(inputsOf(from))
	}
	return reads
}

// Keyed reports whether the failure is about something that the request names.
func Keyed(o flow.Origin) bool { return inputsOf(o).Has(flow.Request | flow.ByRequest) }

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
	if tests.Any(func(t flow.Test) bool { return t.Holds && t.Identifies() }) {
		if o.Has(flow.Mapped) || o.Why().Indirect {
			return Cause{} // a mapper is judged where it stands
		}
		return ofTests(tests, o, phrase)
	}
	if found := ofAll(o.From); found.Kind != None && (found.Kind != BadRequest || phrase != Unauthenticated) && (found.Kind != ServerFault || phrase != Outage) {
		return found
	}
	if phrase == BadRequest && o.Why().Args.OnlyRequest() && o.From.All(isAboutArguments) {
		return Cause{Kind: BadRequest, Evidence: Phrase}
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

// ofTests returns the cause that each path into the branch has found.
func ofTests(paths flow.Paths, o flow.Origin, phrase Kind) Cause {
	var found Cause
	for i, path := range paths {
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
	// A mapper can't know whose key it was.
	needsKey := found.Kind == NotFound || found.Kind == Duplicate || found.Kind == BadRequest
	if needsKey && !Keyed(o) && !o.From.Any(flow.OfKind(flow.Param)) && !namesKey(o, found.Kind == phrase) {
		return Cause{}
	}
	return found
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

// isRemote reports whether a failure is born beyond a service and its store, where it is about something other than the request names.
func isRemote(o flow.Origin) bool { return o.Interfaces > 2 }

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
		startsWithAny(strings.ToLower(rpc.LastName(o.Via.Callee)), "encode", "decode", "marshal", "unmarshal", "serialize", "deserialize")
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

// ofCondition covers a branch on anything but an error.
func ofCondition(o flow.Origin, phrase Kind, serves string) Cause {
	guard := o.Why()
	reads, lookup := guard.Reads, guard.Name == "" || startsWithAny(rpc.LastName(guard.Name), "Load", "Lookup", "Get", "Find")
	byKey := reads.Has(flow.Request|flow.ByRequest) && reads.Has(flow.Other)
	switch {
	case rpc.FuncOf(guard.Name).Role == rpc.Limits:
		return Cause{Kind: Exhausted, Evidence: Guard}
	case reads.Has(flow.Metadata) && !reads.Has(flow.Other|flow.Request) && (phrase == Unauthenticated || reads.Has(flow.Credential) && phrase != Denied):
		return Cause{Kind: Unauthenticated, Evidence: Guard}
	case reads.OnlyRequest():
		return ofRequestCheck(guard, phrase)
	case guard.Bounds && reads.Has(flow.Request) && !reads.Has(flow.ByRequest|flow.Metadata) && phrase != Exhausted && overLimit.MatchString(o.Born().Message):
		return Cause{Kind: BadRequest, Evidence: Guard}.allowing(catalog.FailedPrecondition, catalog.Unavailable)
	case byKey && guard.Form == flow.Miss && (phrase == NotFound || phrase == None && lookup && namesEntity(serves)):
		return Cause{Kind: NotFound, Evidence: Guard}
	case byKey && guard.Form == flow.Hit && (phrase == Duplicate || phrase == None && guard.Name == "" && startsWithAny(serves, "Create")):
		return Cause{Kind: Duplicate, Evidence: Guard}
	case byKey && isAbsent(o, phrase, serves):
		return Cause{Kind: NotFound, Evidence: Phrase}
	case (phrase == NotFound || phrase == Duplicate) && !byKey:
		return Cause{}
	case phrase == NotFound || phrase == Duplicate:
		return Cause{Kind: phrase, Evidence: Phrase}
	}
	return ofPhrase(phrase, guard)
}

// namesEntity reports whether an RPC is about the one entity that its request names.
func namesEntity(serves string) bool { return startsWithAny(serves, "Get", "Delete", "Update") }

// isAbsent reports whether a message quotes the request and says that what it names is not there.
func isAbsent(o flow.Origin, phrase Kind, serves string) bool {
	return namesEntity(serves) && o.Born().Says.Has(flow.Request) && (phrase == NotFound || absence.MatchString(o.Born().Message))
}

func ofRequestCheck(guard flow.Guard, phrase Kind) Cause {
	switch {
	case phrase == Precondition:
		phrase = BadRequest // of the request alone, "must be set before" is a rule of its form
	case phrase == Unimplemented || phrase == Denied || phrase == Exhausted || phrase == Outage:
		return ofPhrase(phrase, guard)
	case phrase == NotFound && !guard.Bounds:
		return Cause{Kind: NotFound, Evidence: Phrase}.allowing(catalog.InvalidArgument)
	case !guard.Within.NothingButRequest() && phrase != BadRequest:
		return Cause{} // the request is wrong only given the server's state
	}
	found := Cause{Kind: BadRequest, Evidence: Guard}
	if field := fieldName.FindStringSubmatch(guard.Name); field != nil {
		found.Subject = map[bool]string{true: "a request with no ", false: "a request with a bad "}[guard.Empty] + strings.ReplaceAll(words(field[1]+field[2]), " ", "_")
	}
	// A request that asks for one value and not another may be well formed.
	if !guard.Within.NothingButRequest() || !guard.Bounds && phrase != BadRequest {
		return found.allowing(catalog.NotFound, catalog.FailedPrecondition, catalog.Unavailable)
	}
	return found
}

// ofPhrase covers the causes that words alone can show.
func ofPhrase(phrase Kind, guard flow.Guard) Cause {
	if phrase == BadRequest || phrase == NotFound || phrase == Duplicate || phrase == Precondition && guard.Form == flow.Unguarded {
		return Cause{}
	}
	return Cause{Kind: phrase, Evidence: Phrase}
}

// Missed returns a failure among those that a status answers whose own cause deserves another code.
func Missed(status flow.Origin, serves string) (flow.Origin, Cause, bool) {
	if status.Why().Form != flow.Failure || status.Why().Tests.Any(func(t flow.Test) bool { return t.Holds && t.Identifies() }) {
		return flow.Origin{}, Cause{}, false
	}
	if !status.Has(flow.Mapped) && !status.Why().Args.NothingButRequest() {
		return flow.Origin{}, Cause{}, false
	}
	for _, from := range status.From {
		if found := meaningOfChain(from, Keyed(from) || status.Why().Args.OnlyRequest()); from.Kind == flow.Plain && !from.Has(flow.Unsure) && isOutcomeOfCall(from, found.Kind, serves) {
			return from, found, true
		}
	}
	return flow.Origin{}, Cause{}, false
}

// isOutcomeOfCall reports whether a store's sentinel is what the call that it comes out of is there to find out,
// and not an accident of one of its steps.
func isOutcomeOfCall(o flow.Origin, kind Kind, serves string) bool {
	if o.Via == nil {
		return kind == NotFound || kind == Duplicate
	}
	callee := strings.ToLower(rpc.LastName(o.Via.Callee))
	switch {
	case isRemote(o):
		return false
	case kind == NotFound && o.Interfaces > 1:
		return namesEntity(serves) && startsWithAny(callee, "get", "find") && strings.EqualFold(callee, o.Born().Function)
	case kind == NotFound:
		return !startsWithAny(callee, "create", "add", "insert", "list", "search", "upsert") && strings.EqualFold(callee, o.Born().Function) ||
			startsWithAny(callee, "get", "find", "load", "lookup", "fetch")
	}
	// Whether a statement can meet a duplicate is in the schema, so only the store that the handler calls itself counts.
	return kind == Duplicate && startsWithAny(callee, "create", "add", "insert", "register", "save", "put") && o.Interfaces < 2
}

// Concerns reports whether a status that was made further in is news to the caller, as opposed to a code
// for the server's own use of a helper, or one that a catch-all mapper might give a driver's error.
func Concerns(status flow.Origin) bool {
	if status.Code == catalog.NotFound && status.Born().Says.OnlyRequest() && !isRemote(status) {
		return true // its message names what the request does
	}
	if isRemote(status) || status.Interfaces > 0 && IsDefensive(status) || status.Has(flow.Mapped|flow.Chosen) && status.From.All(func(o flow.Origin) bool { return o.Has(flow.Open) || o.Kind == flow.Opaque }) {
		return false
	}
	reads := inputsOf(status)
	named := reads.Has(flow.Request|flow.ByRequest|flow.Metadata) && !reads.Has(flow.Untraced)
	switch status.Code {
	case catalog.Internal, catalog.DataLoss, catalog.Unknown:
		return false
	case catalog.InvalidArgument, catalog.OutOfRange:
		return Of(status, "").Kind == BadRequest || named && !reads.Has(flow.Stored) && !status.Has(flow.Served) || status.Why().Form == flow.Unguarded
	case catalog.NotFound, catalog.AlreadyExists, catalog.FailedPrecondition:
		return named || status.Why().Form == flow.Unguarded
	case catalog.Unauthenticated, catalog.PermissionDenied:
		return named || status.Why().Form != flow.Failure || reads.Has(flow.Call|flow.Untraced) || status.Interfaces == 0 && status.From.Any(flow.OfKind(flow.Method))
	default:
		return status.Interfaces < 2
	}
}

// OfReturned returns the cause of one of the errors that a handler returns from a call. The further in it is born,
// the less its own guard says about the call, so there it takes a sentinel.
func OfReturned(o flow.Origin, serves string) Cause {
	found := Of(o, serves)
	deep := o.Interfaces > 0 || o.Via != nil && o.Via.Inner != nil && o.Via.Inner.Inner != nil
	switch {
	case !deep || found.Kind == ServerFault, found.Evidence == Parser && o.Interfaces < 2:
		return found
	case isRemote(o) || found.Evidence != Sentinel:
		return Cause{}
	case found.Kind == NotFound || found.Kind == Duplicate:
		if !isOutcomeOfCall(o, found.Kind, serves) {
			return Cause{}
		}
	case found.Kind != Conflict && o.Interfaces > 0 && len(o.From) > 0:
		return Cause{}
	}
	return found
}

// IsOperational reports whether an error is, or answers, that of a database or the system, which can fail on any call.
func IsOperational(o flow.Origin) bool {
	return o.Why().Form == flow.Input && rpc.IsInternals(rpc.PackageOf(o.Name)) || o.From.Any(IsOperational)
}

// IsDefensive reports whether an error is born so far in, by a check of the code's own, that it may well never happen:
// below an interface's implementation, where the callers have their own checks, or in a dependency.
func IsDefensive(o flow.Origin) bool {
	if o.Via == nil {
		return false
	}
	if o.Why().Form == flow.Input {
		return rpc.FuncOf(o.Name).Role == rpc.Encodes && o.Interfaces > 0
	}
	if o.Why().Form == flow.Failure && len(o.From) > 0 && o.Kind == flow.Plain {
		return len(o.IDs) == 0 && o.From.All(func(from flow.Origin) bool {
			return from.Kind == flow.Plain && (o.Born().InDependency || o.Interfaces > 0 && (rpc.FuncOf(from.Name).Role == rpc.Encodes || from.Why().Form != flow.Input && len(from.From)+len(from.IDs) == 0))
		})
	}
	direct := o.Via.Inner == nil || !o.Via.Inner.At.Valid() && o.Via.Inner.Inner == nil
	return o.Born().InDependency && (o.Kind == flow.Status || len(o.IDs) == 0) || o.Interfaces > 0 && !direct && (o.Kind == flow.Status || ofIdentity(o).Kind == None)
}
