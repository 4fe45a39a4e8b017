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

// This file judges a failure as one of the errors that come out of a call.

// involvesOwn reports whether the user's code decides on the failure, or on one that a dependency wraps in it.
// A dependency that is handed a request message is as good as the user's.
func (f *Failure) involvesOwn() bool {
	for behind := range f.Behind {
		fn := behind.At.Site.Func
		takesRequest := slices.ContainsFunc(fn.Instrs[:fn.Params], func(param ir.Instr) bool { return param.Has(ir.Request) })
		if f.finder.IsOwn(fn.Package) || behind.Guard.Reads.OnlyRequest() && takesRequest {
			return true
		}
	}
	return false
}

// Surfaces returns the cause of a failure as the handler's caller would have it. There is none for a failure that is
// about something else than what the caller asked for.
func (f *Failure) Surfaces(serves string) Cause {
	found := f.Why(serves)
	switch {
	case !found.Callers() || f.advised != nil:
	case f.IsUnlikely(), found.IsOfEntity() && (f.IsFoundBefore() || f.FollowsWrite() || f.IsOfListedRecord()):
		return Cause{}
	case found.IsOfEntity() && (!f.IsKeyed() && f.InMapper || !f.isPointOfCall(found.Kind, serves)):
		return Cause{}
	case found.Kind == Conflict && (f.isUnder(onlyReads) || f.Guard.Form == Check && !f.Guard.Reads.Has(Request) && !rpc.CountsWrites(f.Guard.Name)):
		return Cause{} // a read meets none, and a version that the server has just read meets one only in the database
	case found.Kind == Unimplemented && found.Evidence == Phrase && f.Guard.Form == Check && f.isInCallee() && f.Inputs().Has(Stored|ByRequest) && !f.Inputs().Has(Request):
		return Cause{} // a record has asked for the feature, and not the caller
	case found.Kind == Unauthenticated && f.isOfOwnCredentials(found):
		return Cause{}
	case !f.involvesOwn() && found.Evidence != Parser && found.Evidence != Validator && !found.Precedent.Valid():
		return Cause{} // a dependency has its own callers in mind
	}
	return found
}

// isOfOwnCredentials reports whether words or a name speak of credentials that are the server's own, for some backend.
func (f *Failure) isOfOwnCredentials(found Cause) bool {
	isByWords := found.Evidence == Phrase || found.Evidence == Sentinel && !found.Precedent.Valid() && f.Guard.Form != Answer && !f.Inputs().Has(ByRequest|Identity|Call)
	return isByWords && !f.Inputs().Has(Request|Metadata) && f.isInCallee() && (f.Guard.Empty || !f.IsGivenSecret())
}

// isInCallee reports whether the failure is decided in a function that another has called, and that is no handler.
func (f *Failure) isInCallee() bool {
	return len(f.At.Call.Func.Serves) == 0 && f.At.Call.Caller != nil
}

// IsGivenSecret reports whether the function that decides on the failure is passed a credential of the caller's.
func (f *Failure) IsGivenSecret() bool {
	call, ok := f.At.Outer()
	if !ok || !call.Site.Instr().Calls() {
		return false
	}
	return slices.ContainsFunc(call.Site.Instr().Args, func(arg ir.Reg) bool {
		reads := f.finder.ReadsAt(ir.Site{Func: call.Site.Func, Reg: arg}, call.Call)
		return reads.Has(Secret) && reads.Has(Request|Metadata) && !reads.Has(Other)
	})
}

// isUnder reports whether the failure comes out of a function, other than the handler, with a name of some kind.
func (f *Failure) isUnder(isNamed func(string) bool) bool {
	for call := f.At.Call; call != nil && len(call.Func.Serves) == 0; call = call.Caller {
		if isNamed(call.Func.Name) {
			return true
		}
	}
	return false
}

// ExpectsEntity reports whether the failure comes from a step that follows a lookup: a write, or a bare query.
func (f *Failure) ExpectsEntity() bool {
	return f.How == solve.Failed || f.isUnder(changes) && !f.isUnder(finds)
}

// isPointOfCall reports whether a store's sentinel is what the calls that it comes out of are there to find out,
// and not an accident of one of their steps: a shared converter of errors can return any of them on any call.
func (f *Failure) isPointOfCall(kind Kind, serves string) bool {
	creates, direct, isAsked := false, true, false
	for call := f.At.Call; call != nil && len(call.Func.Serves) == 0 && call.Caller != nil; call = call.Caller {
		name := call.Func.Name
		// An update that writes back a stored record may leave its keys as they are.
		renames := call == f.At.Call && changes(name) && f.Guard.Recognises() && !f.Inputs().Has(Stored|ByRequest)
		direct, creates = false, creates || inserts(name) || renames
		isAsked = writes(serves) || writes(name) // by the RPC, or by the outermost of the calls
		mayHaveRow := call == f.At.Call && (f.readsNewRow() || f.isOfBuiltQuery() && !findsOne(name))
		if kind == NotFound && (mayHaveRow || len(call.Caller.Func.Serves) > 0 && needsNoEntity(name)) {
			return false
		}
	}
	isOfConstraint := kind == Duplicate || kind == BadRequest && f.InMapper && f.IsOperational()
	return !isOfConstraint || creates && isAsked || direct || Creates(serves) && f.Guard.Form == Hit
}

// IsRuledOut reports whether the failure can't happen on this way: a caller has made the same check, or has parsed the
// same field, or the query that would find no row always has one.
func (f *Failure) IsRuledOut() bool {
	if f.asksAgain() || f.contradictsCaller() || f.NeedsImpossibleNil() {
		return true
	}
	if f.Guard.Form == Answer && len(f.From()) > 0 {
		return f.AnswersOnly(func(from *Failure) bool { return from.Guard.Form != Answer && from.IsRuledOut() }) || f.answersImpossibleAbsence()
	}
	switch {
	case f.How == solve.Failed && !f.mayFindNothing() && slices.ContainsFunc(f.Sentinels(), func(key string) bool { return rpc.MeaningOf(key) == rpc.Absent }):
		return true
	case f.How == solve.Failed && f.Value.Sentinel != "" && f.Value.Sentinel == rpc.FuncOf(f.Note).Sentinel:
		return f.queries(alwaysHasRow)
	case f.Guard.Form == Check && f.Guard.Empty && isNeverEmpty(f.At.Site):
		return true
	case !f.Guard.Reads.OnlyRequest(), f.How != solve.Failed && !f.Guard.Empty:
		return false
	}
	return f.hasPassed(f.isExcludedBy)
}

// answersImpossibleAbsence reports whether the branch is for a missing row alone, of a statement that misses none.
func (f *Failure) answersImpossibleAbsence() bool {
	isOfOther := func(test Test) bool { return test.Holds && f.finder.meaningOf(test.Key) != NotFound }
	return f.Guard.Recognises() && !f.Guard.RecognisesText() && !slices.ContainsFunc(f.Guard.Tests, isOfOther) &&
		f.AnswersOnly(func(from *Failure) bool { return from.How == solve.Failed && !from.mayFindNothing() })
}

// asksAgain reports whether the failure answers a call of the user's that takes only the context, and that has succeeded
// on the way here, as one does that gets the current user or revision.
func (f *Failure) asksAgain() bool {
	failed := f.Guard.Failed
	if !failed.Valid() || failed.Instr().Op != ir.Call || !f.finder.IsOwn(rpc.PackageOf(failed.Instr().Name)) || !takesOnlyContext(failed) {
		return false
	}
	isOrCalls := func(call ir.Site) bool {
		return call.Instr().Callee() == failed.Instr().Name || slices.ContainsFunc(f.finder.Calls(failed.Instr().Name), func(inner ir.Site) bool {
			return inner.Func.Key == call.Instr().Callee() && inner.Block() == &inner.Func.Blocks[0]
		})
	}
	return f.hasPassed(func(test passedTest) bool {
		return test.inCaller && test.succeeded.Valid() && isOrCalls(test.succeeded)
	})
}

// contradictsCaller reports whether the failure needs a method with no arguments to answer otherwise than it has just
// answered the caller, which has passed on the same receiver.
func (f *Failure) contradictsCaller() bool {
	guard := f.At.Site.Guard()
	if f.Guard.Form != Check || guard == nil || len(guard.Tests) != 1 {
		return false
	}
	asked := ir.Site{Func: f.At.Site.Func, Reg: guard.Tests[0].Cond}
	call, ok := f.At.Outer()
	if !ok || asked.Instr().Op != ir.Call || len(asked.Instr().Args) != 1 || pointerTo(asked.Arg(0)).Reg != 0 || !call.Site.Instr().Has(ir.OnReceiver) {
		return false
	}
	return f.hasPassed(func(test passedTest) bool {
		return test.cond.Func == call.Site.Func && test.cond.Instr().Callee() == asked.Instr().Name &&
			test.Holds != guard.Tests[0].Holds && pointerTo(test.cond.Arg(0)) == pointerTo(call.Site.Arg(0))
	})
}

// pointerTo looks through the copy that a method with a value receiver is given.
func pointerTo(receiver ir.Site) ir.Site {
	if receiver.Instr().Op == ir.Load {
		return receiver.Arg(0)
	}
	return receiver
}

// isExcludedBy reports whether a test that a caller has passed is the one that the failure needs to fail.
func (f *Failure) isExcludedBy(test passedTest) bool {
	parsed, call := test.succeeded, test.call
	switch {
	case !test.inCaller:
		return false
	case f.How != solve.Failed:
		passed := f.finder.guardOf(test.cond, !test.Holds, call)
		return passed.Empty && passed.Reads.OnlyRequest() && passed.Name != "" && fieldOf(passed.Name) == fieldOf(f.Guard.Name)
	case !parsed.Valid() || parsed.Instr().Callee() != f.Site.Instr().Callee():
		return false
	}
	for i := range parsed.Instr().Args {
		before, here := f.finder.nameOf(parsed.Arg(i), call, false), f.finder.nameOf(f.Site.Arg(i), f.Call, false)
		if fieldOf(before) != fieldOf(here) || before == "" && parsed.Arg(i).Instr().Name != f.Site.Arg(i).Instr().Name {
			return false
		}
	}
	return true
}

// isNeverEmpty recognises the body of
//
//	if len(strings.Split(text, "/")) == 0
func isNeverEmpty(site ir.Site) bool {
	if site.Guard() == nil || len(site.Guard().Tests) != 1 {
		return false
	}
	cond := ir.Site{Func: site.Func, Reg: site.Guard().Tests[0].Cond}
	if cond.Instr().Op != ir.Compare || cond.Arg(0).Instr().Op != ir.Len || cond.Arg(0).Arg(0).Instr().Callee() != "strings.Split" {
		return false
	}
	separator, _ := cond.Arg(0).Arg(0).Arg(1).Text()
	return separator != ""
}

// MayBeChecked reports whether a caller has looked at the request in a way that may rule the failure out: with a
// validator, with a function of its own that is given nothing else, or with a condition on the same field.
func (f *Failure) MayBeChecked() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		for reg := range place.Site.Reg {
			earlier := ir.Site{Func: place.Site.Func, Reg: reg}
			switch instr := earlier.Instr(); {
			case !instr.Calls() || instr.Results == 0 || earlier.Result(int(instr.Results)-1).Instr().Sort != ir.Error:
			case rpc.FuncOf(instr.Callee()).Role == rpc.Validates || rpc.IsValidatorName(rpc.LastName(instr.Callee())):
				return true
			case f.finder.bodyOf(earlier) != nil && !contextOf(earlier).Valid() && f.finder.argumentsOf(earlier, place.Call).OnlyRequest():
				return true
			}
		}
	}
	return f.IsCheckedByField()
}

// IsCheckedByField reports whether a caller has had a condition on the field that the failure's guard reads.
func (f *Failure) IsCheckedByField() bool {
	innermost, _, _ := strings.Cut(f.Guard.Name, " ") // page != nil && page.Size == 0 is about Size
	for place, ok := f.At.Outer(); ok && innermost != ""; place, ok = place.Outer() {
		for reg := range place.Site.Reg {
			earlier := ir.Site{Func: place.Site.Func, Reg: reg}
			if earlier.Instr().Op == ir.If && fieldOf(f.finder.nameOf(earlier.Arg(0), place.Call, false)) == fieldOf(innermost) {
				return true
			}
		}
	}
	return false
}

// fieldOf returns the same for a field and its getter.
func fieldOf(name string) string { return strings.TrimSuffix(strings.TrimPrefix(name, "Get"), "()") }

// Escapes reports whether a failure that this one answers gets past the tests of its branch. The errors of a parser or
// a validator may all be of the type that it declares for them.
func (f *Failure) Escapes(from *Failure) bool {
	if from.IsContext() {
		return !f.followsLiveContext()
	}
	judges := from.Value.Open || rpc.FuncOf(from.Note).Role == rpc.Validates
	return from.How != solve.Failed || !slices.ContainsFunc(f.Guard.Tests, func(test Test) bool {
		return !test.Holds && judges && rpc.PackageOf(test.Key) == rpc.PackageOf(from.Note)
	})
}

// followsLiveContext reports whether the failure is made after a context's Err has been found nil.
func (f *Failure) followsLiveContext() bool {
	for place, ok := f.Place, true; ok; place, ok = place.Outer() {
		for _, test := range place.Site.Tests() {
			cond := ir.Site{Func: place.Site.Func, Reg: test.Cond}
			if cond.ProvesFailure(!test.Holds) && rpc.FuncOf(cond.Arg(0).Instr().Callee()).Role == rpc.ContextErr {
				return true
			}
		}
		if place.Site == f.At.Site {
			break
		}
	}
	return false
}

// ComesAfter reports whether the same instruction could have failed on the way to this failure, as part of another one.
// The second look at an entity or a credential finds what the first did.
func (f *Failure) ComesAfter(earlier *Failure) bool {
	sameSource := func(a, b *Failure) bool { return a.Site == b.Site }
	seen := earlier.Guard.Reads & anyField
	isOfOtherField := f.Guard.Reads.OnlyRequest() && seen != 0 && f.Guard.Reads&anyField&^seen != 0
	if !sameSource(f, earlier) || f.At.Site != earlier.At.Site || isOfOtherField || f.InMapper && !slices.EqualFunc(f.From(), earlier.From(), sameSource) {
		return false
	}
	mine, theirs, ok := f.partsFrom(earlier)
	return ok && theirs.Dominates(mine)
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

// passesTestFor reports whether a function on the failure's way out names a library's sentinel with this meaning, and so
// has an answer of its own for that case.
func (f *Failure) passesTestFor(meaning rpc.Meaning) bool {
	isSentinel := func(instr ir.Instr) bool { return instr.Op == ir.Global && rpc.MeaningOf(instr.Name) == meaning }
	return slices.ContainsFunc(f.stack(), func(site ir.Site) bool { return slices.ContainsFunc(site.Func.Instrs, isSentinel) })
}

// IsBeyondCaller reports whether the guards behind the failure read the server's own state, and nothing that may be the caller's.
func (f *Failure) IsBeyondCaller() bool {
	var reads Reads
	for behind := range f.Behind {
		if behind.How == solve.Gap || behind.Guard.Form == Unguarded || behind.isOfKeyedQuery() {
			return false
		}
		reads |= behind.Guard.Reads | behind.Guard.Within
	}
	return reads.Has(Other) && !reads.Has(Request|ByRequest|Metadata|Call|Untraced|Stored)
}

// Outage returns the call behind the failure that can fail whatever the request says, or nil. That is any call of a
// database or of another service, and one of the system or of a client library that is given nothing of the caller's.
// With anyInput, that of a client library counts whatever it is given.
func (f *Failure) Outage(anyInput bool) *Failure {
	for behind := range f.Behind {
		switch {
		case behind.Guard.Recognises() && !behind.relaysSentinel() || len(behind.Found) > 0,
			behind.Value.Sentinel != "" && (behind.How == solve.Failed || f.finder.meaningOf(behind.Value.Sentinel) != None && !behind.ReplacesAny()):
			return nil
		case behind.How == solve.Failed && behind.IsOperational() && (rpc.IsDatabase(rpc.PackageOf(behind.Note)) && !rpc.IsParserName(rpc.LastName(behind.Note)) || behind.ofCall().Kind == ServerFault):
			return behind
		case behind.How != solve.Failed:
		case rpc.SendsHTTP(behind.Note) && !behind.Guard.Reads.Has(Request|ByRequest|Metadata),
			behind.Value.Is(value.Remote) && behind.Value.Code == catalog.OK && f.finder.IsOwn(behind.Site.Func.Package),
			behind.isOfClientLibrary() && (anyInput || !behind.Guard.Reads.Has(Request|ByRequest|Metadata) && f.isUnkeyed()):
			return behind
		}
	}
	return nil
}

// relaysSentinel reports whether the branch has recognised only sentinels of the user's that name no cause.
func (f *Failure) relaysSentinel() bool {
	return f.Value.Sentinel != "" && !slices.ContainsFunc(f.Guard.Tests, func(test Test) bool {
		return test.Holds && (!f.finder.IsOwn(rpc.PackageOf(test.Key)) || f.finder.meaningOf(test.Key) != None)
	})
}

// isOfClientLibrary reports whether the failure is that of a library's function which takes a context.
func (f *Failure) isOfClientLibrary() bool {
	return f.Value.Is(value.Library) && f.Site.Instr().Calls() && rpc.FuncOf(f.Note).Role != rpc.Parses && contextOf(f.Site).Valid()
}

// isUnkeyed reports whether no call on the way to the failure is given anything of the request.
func (f *Failure) isUnkeyed() bool {
	for place, ok := f.At.Outer(); ok; place, ok = place.Outer() {
		if place.Site.Instr().Calls() && f.finder.argumentsOf(place.Site, place.Call) != 0 {
			return false
		}
	}
	return true
}
