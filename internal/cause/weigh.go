package cause

import (
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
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
		f.weighed = weighed{f.finder.epoch, serves, f.underProtocol(f.why(serves, nil))}
	}
	return f.weighed.cause
}

// weighed is the last answer of Why. It holds until the finder learns more.
type weighed struct {
	epoch  int
	serves string
	cause  Cause
}

func (f *Failure) why(serves string, within []*Failure) (found Cause) {
	if f.isAmong(within) {
		return Cause{}
	}
	if found = f.ofNoUser(); found.Kind != None {
		return found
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
	if found.Kind != None && (admitsBug.MatchString(message) || f.guardsInvariant(found.Kind, message)) || isContext(found.Kind) && !f.Guard.Recognises() && (f.followsLiveContext() || f.sparesCanceled()) {
		return Cause{}
	}
	if _, _, hasStatus := f.Status(); !hasStatus && found.Kind != ContextEnded {
		if own := f.ofIdentity(serves); own.Precedent.Valid() || own.Kind != None && (found.Kind != BadRequest || own.Kind == NotFound && f.isInCallee()) {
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

// Behind yields the failure and all that it answers, and so on.
func (f *Failure) Behind(yield func(*Failure) bool) {
	all := []*Failure{f}
	for i := 0; i < len(all) && yield(all[i]); i++ {
		for _, from := range all[i].From() {
			if !from.isAmong(all) {
				all = append(all, from)
			}
		}
	}
}

// Inputs returns all that the failure's guard, and the failed calls behind it, read.
func (f *Failure) Inputs() (reads Reads) {
	for behind := range f.Behind {
		reads |= behind.Guard.Reads
	}
	return reads
}

// IsKeyed reports whether the failure is about something that the request names, and not something that a record refers to.
func (f *Failure) IsKeyed() bool {
	for behind := range f.Behind {
		if guard := behind.Guard; guard.Keyed || guard.Form != Input && guard.Reads.Has(Request|ByRequest|BySecret) {
			return true
		}
		if (behind.Guard.Form != Answer || behind.Guard.Recognises()) && behind.IsAbsence() && behind.isOfKeyedQuery() {
			return true
		}
	}
	return false
}

// isOfKeyedQuery reports whether the failure comes out of the last of a chain of methods, one of which takes a key
// of the caller's. A builder keeps that in itself, where it is not followed:
//
//	client.Order.Query().Where(order.ID(req.Id)).Only(ctx)
func (f *Failure) isOfKeyedQuery() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		for link := place.Site; link.Instr().Op == ir.Call && link.Instr().Has(ir.OnReceiver); link = link.Arg(0) {
			given := f.finder.argumentsOf(link, place.Call)
			takesPredicates := link.Arg(len(link.Instr().Args)-1).Instr().Sort == ir.List // a library has made them of the key
			if link != place.Site && !setsField(rpc.LastName(link.Instr().Name)) && (given.Has(Request) || takesPredicates && given.Has(ByRequest)) {
				return true
			}
		}
	}
	return false
}

// IsOperational reports whether the failure is, or answers, that of a database or the system, which can fail on any call.
func (f *Failure) IsOperational() bool {
	for behind := range f.Behind {
		isOfLibrary := behind.Guard.Form == Input && behind.How == solve.Failed
		if isOfLibrary && rpc.IsInternals(rpc.PackageOf(behind.Note)) && rpc.FuncOf(behind.Note).Role != rpc.Parses {
			return true
		}
	}
	return false
}

// ActsOnRequest reports whether the system fails on an address, a path or a command that the request gives.
func (f *Failure) ActsOnRequest() bool {
	for behind := range f.Behind {
		if home := rpc.PackageOf(behind.Note); behind.How == solve.Failed && rpc.IsInternals(home) && !rpc.IsDatabase(home) && behind.Guard.Reads.Has(Request) {
			return true
		}
	}
	return false
}

// GivesRequestToDatabase reports whether the failure is, or answers, that of a statement which is given part of the request.
func (f *Failure) GivesRequestToDatabase() bool { return f.givesRequestTo(rpc.IsDatabase) }

// GivesRequestToCommand is the same for a program that the server runs.
func (f *Failure) GivesRequestToCommand() bool {
	return f.givesRequestTo(func(path string) bool { return path == "os/exec" })
}

func (f *Failure) givesRequestTo(isLibrary func(path string) bool) bool {
	for behind := range f.Behind {
		if behind.How == solve.Failed && isLibrary(rpc.PackageOf(behind.Note)) && behind.Guard.Keyed {
			return true
		}
	}
	return false
}

// IsDefensive reports whether only a programming error can lead to the failure: its guard tests for nil or for a type,
// and nothing that it reads comes from the request or from a store.
func (f *Failure) IsDefensive() bool {
	for behind := range f.Behind {
		guard := behind.Guard
		checksProgram := guard.Form == Check && guard.OfProgram && !guard.Reads.Has(Request|ByRequest|Metadata|Stored|Call)
		inHelper := behind.At.Call != nil && len(behind.At.Call.Func.Serves) == 0
		switch {
		case behind.IsAbsence():
			return false // nil is how its lookup misses
		case guard.Form == Answer && len(behind.From()) > 0 && len(behind.Sentinels()) == 0:
		case checksProgram && inHelper && behind.At.Call.Succeeds(): // or else the error has been made, and every call fails
		case guard.Form == Check && guard.OfType && inHelper && !guard.Reads.Has(Request|Metadata) && behind.At.Call.Succeeds():
		case behind.How == solve.Failed && rpc.FuncOf(behind.Note).Role == rpc.HardlyFails, behind.isOfEncoder(), behind.isOfConverter(), behind.isRoundTrip():
		case guard.Form == Recovered && len(behind.From()) == 0 && behind.isDeferredByHelper(): // it is ready for any panic
		case guard.Form == Check && admitsBug.MatchString(behind.Message()) && inHelper && behind.At.Call.Succeeds():
		case guard.Form != Answer && guard.OfContext && f.finder.phraseIn(behind.Message()) != Unauthenticated: // an interceptor puts it there
		default:
			return false
		}
	}
	return true
}

func (f *Failure) isDeferredByHelper() bool {
	outer := f.finder.Func(f.At.Site.Func.Outermost())
	return outer != nil && outer != f.At.Site.Func && !IsEntry(outer) && f.At.Call != nil && f.At.Call.Caller != nil &&
		f.At.Call.Caller.Caller != nil && len(f.At.Call.Caller.Func.Serves) == 0
}

// isOfEncoder reports whether a value can't be marshalled, which is a matter of its type.
func (f *Failure) isOfEncoder() bool {
	for call := f.At.Call; call != nil && len(call.Func.Serves) == 0 && !f.Guard.Reads.Has(Request); call = call.Caller {
		if marshals(call.Func.Name) {
			return true
		}
	}
	return f.How == solve.Failed && (rpc.FuncOf(f.Note).Role == rpc.Encodes || marshals(rpc.LastName(f.Note)) && !f.Guard.Reads.Has(Request))
}

// isOfConverter reports whether a library's function fails on values of the server's own, and is given none of
// the usual ways to the outside world: a receiver, a context, a text, a function, an object or an interface with methods.
func (f *Failure) isOfConverter() bool {
	call, home := f.Site.Instr(), rpc.PackageOf(f.Note)
	if f.How != solve.Failed || call.Op != ir.Call || call.Has(ir.OnReceiver) || len(call.Args) == 0 || rpc.IsStandard(home) || rpc.IsInternals(home) || rpc.FuncOf(f.Note).Role != rpc.NoRole {
		return false
	}
	isWayOut := func(arg ir.Reg) bool {
		return slices.Contains([]ir.Sort{ir.Context, ir.Text, ir.Interface, ir.Function, ir.Object}, f.Site.Func.Instrs[arg].Sort)
	}
	return !f.Guard.Reads.Has(Request|Metadata) && !rpc.IsParserName(rpc.LastName(f.Note)) && !slices.ContainsFunc(call.Args, isWayOut)
}

// isRoundTrip reports whether a library fails to decode what the server has just encoded.
func (f *Failure) isRoundTrip() bool {
	if f.How != solve.Failed || !f.Site.Instr().Calls() || !isCodec(rpc.LastName(f.Note)) {
		return false
	}
	return slices.ContainsFunc(f.Site.Instr().Args, func(arg ir.Reg) bool {
		encoder, _ := ir.Site{Func: f.Site.Func, Reg: arg}.Producer()
		return marshals(rpc.LastName(encoder.Instr().Callee()))
	})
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

// inflates recognises a copy into memory out of a decoder: io.Copy(&buffer, flate.NewReader(r)).
func (f *Failure) inflates() bool {
	if f.Note != rpc.Copy || f.Site.Arg(0).Plain().Instr().Op != ir.Alloc {
		return false
	}
	reader, _ := f.Site.Arg(1).Plain().Producer()
	return rpc.Decodes(reader.Instr().Callee())
}

// isServers reports whether a value is proven to be the server's own, or stored data.
func isServers(reads Reads) bool {
	return reads.Has(Other) && !reads.Has(Request|Metadata) && (reads.Has(Stored) || !reads.Has(Untraced|ByRequest))
}

// ofAnswer covers an answer to another error.
func (f *Failure) ofAnswer(phrase Kind, serves string, within []*Failure) Cause {
	if f.Guard.Recognises() {
		if f.IsMapped() || f.Guard.Indirect {
			return Cause{}
		}
		return f.ofTests(phrase, serves)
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
		case isContext(found.Kind) && isContext(here.Kind) && found.Kind != here.Kind:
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

func isContext(kind Kind) bool { return kind == Canceled || kind == Deadline || kind == ContextEnded }

// ofAll returns the cause that all the failures of a call share.
func (f *Failure) ofAll(serves string, within []*Failure) (found Cause) {
	for _, from := range f.Siblings() {
		here := from.why(serves, within)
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
		case isContext(here.Kind) && from.Site.Func.Package != f.At.Site.Func.Package: // it is one way of many for a store to stop
			return Cause{}
		case from.MayBeOfOtherCallback() && !f.MayBeOfOtherCallback(), here.IsOfEntity() && from.IsOfListedRecord():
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
