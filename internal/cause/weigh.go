package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// Why returns the cause of a failure. Serves is the Go name of the RPC in which it happens, if that is known.
func (f *Failure) Why(serves string) Cause {
	if f.advised != nil {
		return *f.advised
	}
	if f.weighed.epoch != f.finder.epoch || f.weighed.serves != serves {
		f.weighed = weighed{f.finder.epoch, serves, f.underProtocol(f.why(serves, nil, f.finder.byValue))}
	}
	return f.weighed.cause
}

// WhyChosen is Why for the place that gives an error of the project's own type its kind. The code that the project has
// for that kind is what is being judged there, and so is no evidence:
//
//	if req.Amount <= 0 { return apperr.New(apperr.WrongState, "the amount must be positive") }
func (f *Failure) WhyChosen(serves string) Cause {
	if f.advised != nil || !f.hasKind() {
		return f.Why(serves)
	}
	return f.underProtocol(f.why(serves, nil, nil))
}

// weighed is the last answer of Why. It holds until the finder learns more.
type weighed struct {
	epoch  int
	serves string
	cause  Cause
}

// why weighs a failure that those within answer. ByKind has the codes that the project gives the kinds of its own errors.
func (f *Failure) why(serves string, within []*Failure, byKind map[*value.Value]precedent) (found Cause) {
	if f.isAmong(within) {
		return Cause{}
	}
	if found = f.ofNoUser(); found.Kind != None {
		return found
	}
	if f.isOfTokenParser() {
		return Cause{Kind: Unauthenticated, Evidence: Parser}.allowing(catalog.InvalidArgument)
	}
	message := f.Message()
	if f.IsMapped() {
		message = ""
	}
	phrase := f.finder.phraseIn(message)
	switch f.Guard.Form {
	case Input:
		found = f.ofCall()
	case Answer:
		found = f.ofAnswer(phrase, serves, append(slices.Clip(within), f))
	case Done:
		if f.Guard.Reads.Has(Call) && f.Guard.Reads.NothingButRequest() {
			found = Cause{Kind: ContextEnded, Evidence: Condition}
		}
	case Check, Miss, Hit:
		// A store's failure is no less one for a condition beside it.
		if !f.Guard.Reads.OnlyRequest() || !slices.ContainsFunc(f.From(), (*Failure).IsOperational) {
			found = f.ofCondition(phrase, serves)
		}
	case Unguarded:
		if inUse.MatchString(message) {
			found = Cause{Kind: Precondition, Evidence: Phrase}
		} else if found = ofPhrase(phrase, f.Guard); f.Function() == serves && (f.saysAbsent(phrase, serves) || phrase == NotFound && namesEntity(serves)) || phrase == NotFound && f.QuotesRequest() {
			found = Cause{Kind: NotFound, Evidence: Phrase}
		}
	case Recovered:
	}
	if found.Kind != None && (admitsBug.MatchString(message) || f.guardsInvariant(found.Kind, message)) || found.IsOfContext() && !f.Guard.Recognises() && (f.followsLiveContext() || f.sparesCanceled()) {
		return Cause{}
	}
	if _, _, hasStatus := f.Status(); !hasStatus && found.Kind != ContextEnded {
		if own := f.ofIdentity(serves, byKind); own.Precedent.Valid() || own.Kind != None && (found.Kind != BadRequest || own.Kind == NotFound && f.isInCallee()) {
			found = own
		}
	} else if found.Kind == None {
		found = f.ofStatusName()
	}
	isOfCredential := func() bool { return f.Inputs().Has(BySecret) || isLogin(serves) && f.IsPlain() }
	if found.Kind == NotFound && !namesEntity(serves) && !revokes(serves) && isOfCredential() {
		// Whoever has a secret that nobody knows is not signed in. A project may still say that it is absent, or wrong.
		return Cause{Kind: Unauthenticated, Evidence: Callee, Subject: found.Subject}.
			allowing(catalog.NotFound, catalog.PermissionDenied, catalog.InvalidArgument, catalog.FailedPrecondition)
	}
	return f.leniently(found, phrase, serves)
}

// isOfTokenParser reports whether a library makes the failure while it parses a credential of the caller's. Which of
// its steps fails, such as the decoder of JSON, is no matter to a caller who is not signed in.
func (f *Failure) isOfTokenParser() bool {
	for place, ok := f.At.Outer(); ok && !f.finder.IsOwn(f.At.Site.Func.Package); place, ok = place.Outer() {
		if f.finder.IsOwn(place.Site.Func.Package) {
			if !rpc.ParsesToken(place.Site.Instr().Callee()) {
				return false
			}
			given := f.finder.argumentsOf(place.Site, place.Call)
			return given.Has(Request|Metadata) && given.Has(Credential)
		}
	}
	return false
}

// guardsInvariant reports whether a check is surprised to fail on a request that has been validated.
func (f *Failure) guardsInvariant(kind Kind, message string) bool {
	return kind == BadRequest && f.Guard.Form != Answer && strings.Contains(message, "unexpected") && f.MayBeChecked()
}

// sparesCanceled reports whether the branch has sent a cancelled call another way, and so has thought of contexts.
func (f *Failure) sparesCanceled() bool {
	return f.Guard.Sorts() && !slices.ContainsFunc(f.Siblings(), func(from *Failure) bool { return from.Value.Sentinel == rpc.ContextCanceled })
}

func (f *Failure) isAmong(failures []*Failure) bool {
	return slices.ContainsFunc(failures, func(outer *Failure) bool { return outer.Site == f.Site && outer.At.Site == f.At.Site })
}

// leniently adds the codes that are defensible given where the evidence came from.
func (f *Failure) leniently(c Cause, phrase Kind, serves string) Cause {
	if c.Kind == None {
		return c
	}
	guard, reads := f.Guard, f.Inputs()
	switch c.Kind {
	case NotFound:
		c.isSubject = f.Function() == serves && phrase == NotFound && isAboutSubject(f.Message(), serves)
		// A dangling reference is a bad argument too, unless the entity is what the call is about, or the message says it is absent.
		if (phrase != NotFound || f.Function() != serves || guard.Form == Check) && !needsEntity(serves) {
			return c.allowing(catalog.InvalidArgument, catalog.Aborted)
		}
	case Unauthenticated:
		if isLogin(serves) && guard.Empty && (guard.OfProgram || reads.Has(Request) && fieldName.MatchString(guard.Name)) {
			c = c.allowing(catalog.InvalidArgument) // a field that the request must have
		}
		if c.Evidence == Phrase && guard.Form == Check && !guard.Empty && !reads.Has(Credential|Metadata) {
			c = c.allowing(catalog.PermissionDenied) // the check is of the account, whatever the words say
		}
		if !reads.Has(Metadata) && !isLogin(serves) {
			c = c.allowing(catalog.InvalidArgument, catalog.FailedPrecondition)
			if isAboutPassword(serves) { // a caller who is signed in confirms the old one
				c = c.allowing(catalog.PermissionDenied)
			}
			if c.Evidence == Phrase && guard.Form != Check && guard.Form != Miss || !reads.Has(Request|ByRequest|Untraced) {
				c = c.allowing(catalog.Internal, catalog.Unavailable) // they may be the server's own
			}
		}
	case Deadline:
		return c.allowing(catalog.Unavailable) // it may be the server's own limit on a backend
	case Duplicate:
		if c.Evidence == Phrase && !reads.Has(Other) || reads.Has(Local) && (c.Evidence != Sentinel || !reads.Has(Other|Stored)) {
			return c.allowing(catalog.InvalidArgument) // a repeat within the request
		}
	case Precondition, Denied, Exhausted, Unimplemented:
		stored := guard.Reads.Has(Other) && inUse.MatchString(f.Message()) && removes(serves)
		mayBlameRequest := c.Kind == Precondition || c.Kind == Unimplemented || guard.Reads.OnlyRequest()
		if guard.Form != Answer && !stored && guard.Reads.Has(Request|ByRequest) && mayBlameRequest {
			c = c.allowing(catalog.InvalidArgument)
		}
		if c.Kind == Unimplemented && guard.Form != Unguarded {
			if c = c.allowing(catalog.FailedPrecondition, catalog.InvalidArgument); reads.Has(Untraced) && !reads.Has(Request) {
				c = c.allowing(catalog.Internal) // the callers may have ruled it out
			}
		}
	default:
	}
	return c
}

// ofCall covers the error of a library.
func (f *Failure) ofCall() Cause {
	reads, name, role, path := f.Guard.Reads, rpc.LastName(f.Note), rpc.FuncOf(f.Note).Role, rpc.PackageOf(f.Note)
	if f.How == solve.Gap {
		key := f.Site.Instr().Callee()
		name, role, path = rpc.LastName(key), rpc.FuncOf(key).Role, rpc.PackageOf(key)
	}
	unlisted := !rpc.IsStandard(path) && !rpc.IsInternals(path) && role == rpc.NoRole && !f.Value.Is(value.Remote)
	switch {
	case f.isRoundTrip():
	case reads.OnlyRequest() && reads.Has(Secret|Credential) && rpc.ParsesToken(path+"."+name):
		return Cause{Kind: Unauthenticated, Evidence: Callee}.allowing(catalog.InvalidArgument)
	case reads.OnlyRequest() && (role == rpc.Validates || unlisted && rpc.IsValidatorName(name)):
		return Cause{Kind: BadRequest, Evidence: Validator, Subject: name}
	case (reads.OnlyRequest() || reads.Has(Paging) && !reads.Has(Stored|ByRequest)) && (role == rpc.Parses || rpc.Decodes(f.Note) || f.inflates() || unlisted && rpc.IsParserName(name)):
		return Cause{Kind: BadRequest, Evidence: Parser, Subject: rpc.Short(path + "." + strings.TrimPrefix(f.Site.Instr().Callee(), path+"."))}
	case rpc.MeaningOf(f.Note) == rpc.BadCredentials && reads.Has(Request) && !f.passesTestFor(rpc.BadCredentials):
		return Cause{Kind: Unauthenticated, Evidence: Callee}
	case !f.Value.Is(value.Library):
	case reads.Has(Request|Metadata) && (role != rpc.NoRole || !rpc.IsInternals(path)):
	case role == rpc.Encodes && (!reads.Has(Untraced|ByRequest) || reads.Has(Stored)), role == rpc.Parses && isServers(reads) && reads.Has(Stored),
		role != rpc.Parses && rpc.IsInternals(path) && !reads.Has(Untraced|ByRequest|Request|Metadata):
		return Cause{Kind: ServerFault, Evidence: Parser, Subject: rpc.Short(f.Note)}
	}
	return Cause{}
}

// isServers reports whether a value is proven to be the server's own, or stored data.
func isServers(reads Reads) bool {
	return reads.Has(Other) && !reads.Has(Request|Metadata) && (reads.Has(Stored) || !reads.Has(Untraced|ByRequest))
}
