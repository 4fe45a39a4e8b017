package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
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

// passesTestFor reports whether a function on the failure's way out names a library's sentinel with this meaning, and so
// has an answer of its own for that case.
func (f *Failure) passesTestFor(meaning rpc.Meaning) bool {
	for _, call := range f.stack() {
		for site := range call.Func.Sites {
			if op := site.Instr().Op; (op == ir.Load || op == ir.Box) && rpc.MeaningOf(sentinelOf(site)) == meaning {
				return true
			}
		}
	}
	return false
}
