package rule

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file holds the vetoes: the reasons not to hold a cause against a status. Package cause weighs one failure by
// itself, where a veto may also look at the handler's other statuses and at its interceptors.

func isVetoed[T *Status | candidate](subject T, vetoes []func(T) bool) bool {
	return slices.ContainsFunc(vetoes, func(veto func(T) bool) bool { return veto(subject) })
}

// isIdleInDependency vetoes a dependency's answer to errors of which none gets past its tests.
func (p *Program) isIdleInDependency(status *Status) bool {
	return !p.subjects[status.At.Site.Func.Package] && len(status.From()) > 0 && !slices.ContainsFunc(status.From(), status.Escapes)
}

// sharedPlaces is what all the callers of a helper make of the places in it.
type sharedPlaces struct {
	// right has the code of each place where that is the best one for some caller.
	right map[source.Span]catalog.Code
	// notRequests are the places whose check, for some caller, finds something else than a bad request.
	notRequests map[source.Span]bool
}

func (s sharedPlaces) add(status *Status) {
	if status.Cause.Callers() && status.Cause.Best() == status.Code && !status.Returned {
		s.right[status.Span] = status.Code
	}
	if status.Cause.Kind != cause.BadRequest && status.Guard.Form != cause.Answer {
		s.notRequests[status.Span] = true
	}
}

// isRightForAnother vetoes a helper that is right for one caller, where another reuses it on stored data or passes it another code.
func (s sharedPlaces) isRightForAnother(status *Status) bool {
	code, ok := s.right[status.Span]
	isGivenOtherCode := status.Code != code && status.Cause.Best() == code
	return ok && (status.Choice == nil && status.Cause.Kind == cause.ServerFault || isGivenOtherCode && (status.Choice == nil || status.Choice.Site.Func != status.In))
}

// mayBreakUnreadRules vetoes a callee's check of a request that an interceptor has held against rules which can't be read.
func (p *Program) mayBreakUnreadRules(status *Status) bool {
	isOfCallee := status.Returned && status.At.Site.Func != status.In
	return status.Cause.Kind == cause.BadRequest && isOfCallee && p.mayBreakRule(status.Entry, status.Inputs()) && p.sourcesOf(status.Entry).byLibrary
}

// isValidatedTwice vetoes a check of the message's own rules, or of a field that has one, which an interceptor has made on the way in.
func (p *Program) isValidatedTwice(status *Status) bool {
	breaks := func(f *cause.Failure) bool { return p.breaksRule(status.Entry, f) }
	return p.isValidated(status.Entry) && (status.Cause.IsOfMessageRules() || breaks(status.Failure) || status.AnswersOnly(breaks))
}

// breaksInvariant vetoes a missing entity that is answered with Internal, where the handler has just found or written it.
func (p *Program) breaksInvariant(status *Status) bool {
	if status.Code != catalog.Internal || status.Cause.Kind != cause.NotFound || status.Returned {
		return false
	}
	return status.FollowsWrite() || status.Guard.Form != cause.Answer && p.isFoundBefore(status.Entry, status.Failure)
}

// repeatsCheck vetoes a callee's check that an earlier step has made already, or has made true, and the answer to it.
func repeatsCheck(status *Status) bool {
	isRepeat := func(check *cause.Failure) bool { return check.Guard.Form != cause.Answer && check.IsUnlikely() }
	cannotFail := func(check *cause.Failure) bool { return isRepeat(check) || check.IsDefensive() }
	isOwnRepeat := status.Code == catalog.Internal && isRepeat(status.Failure)
	return status.Cause.Kind == cause.BadRequest && (isOwnRepeat || status.Guard.Form == cause.Answer && status.AnswersOnly(cannotFail))
}

// candidate is one of the failures that a catch-all answers, which may deserve a code of its own.
type candidate struct {
	status *Status
	from   *cause.Failure
	why    cause.Cause
}

// fitsInternal vetoes a cause for which the usual code of a catch-all will do.
func (c candidate) fitsInternal() bool { return c.why.Accepts(catalog.Internal) }

// isOnlySupposed vetoes a library's error that is a sentinel only because a helper asks every error whether it is one.
func (c candidate) isOnlySupposed() bool { return c.from.FoundByHelper }

// isAlsoAnswered vetoes a failure for which the same status can have another code, by a field that is not followed.
func (p *Program) isAlsoAnswered(c candidate) bool {
	isSame := func(from *cause.Failure) bool { return from.Site == c.from.Site && from.How == solve.Made }
	return slices.ContainsFunc(p.ofEntry[c.status.Entry], func(other *Status) bool {
		return other.Site == c.status.Site && other.Code != c.status.Code && slices.ContainsFunc(other.From(), isSame)
	})
}

// isValidatedKey vetoes the error for a malformed key, where an interceptor refuses bad requests.
func (p *Program) isValidatedKey(c candidate) bool {
	return c.why.Evidence == cause.Project && c.from.IsMalformed() && p.isValidated(c.status.Entry)
}

// isCheckedKey vetoes a store's own check for a blank key, if the key is the server's own or has been checked before.
func (p *Program) isCheckedKey(c candidate) bool {
	switch {
	case c.why.Kind == cause.BadRequest || !c.from.Guard.Empty:
		return false
	case c.from.Guard.Reads.OnlyRequest():
		return p.isValidated(c.status.Entry) || c.from.MayBeChecked()
	}
	return c.from.IsMalformed()
}

// isWeak vetoes evidence that is too slight to say that a handler has overlooked the cause.
func (c candidate) isWeak() bool {
	switch evidence := c.why.Evidence; c.why.Kind {
	case cause.BadRequest:
		return evidence == cause.Phrase || evidence == cause.Condition && c.why.Subject == "" && !c.from.IsWorded(cause.BadRequest)
	case cause.NotFound:
		return evidence > cause.Shape && !c.from.QuotesRequest()
	case cause.Duplicate:
		return evidence > cause.Sentinel && (!c.from.IsWorded(cause.Duplicate) || c.from.Guard.Form == cause.Answer)
	case cause.Outage, cause.Unimplemented:
		return true
	case cause.Unauthenticated: // words will do, if the failed call was given the caller's secret
		return evidence > cause.Parser && c.from.Guard.Form != cause.Check && !c.from.IsGivenSecret()
	default:
		return evidence > cause.Shape && c.from.Guard.Form != cause.Check
	}
}

// isCheckedRequest vetoes a bad request that a caller or an interceptor may have refused already.
func (p *Program) isCheckedRequest(c candidate) bool {
	if c.why.Kind != cause.BadRequest {
		return false
	}
	if c.why.Evidence == cause.Parser && rpc.Unpacks(c.from.Note) { // no rule for a field says that it can be decoded
		return p.isUnpackedBefore(c)
	}
	byCaller := c.from.MayBeChecked() && !c.why.Precedent.Valid()
	byInterceptor := p.mayBreakRule(c.status.Entry, c.from.Inputs()) && (c.why.Evidence != cause.Parser || p.sourcesOf(c.status.Entry).byLibrary)
	return byCaller || byInterceptor || p.isParsedBefore(c)
}

// isUnpackedBefore reports whether the handler gives another code to a failure of the same decoder.
func (p *Program) isUnpackedBefore(c candidate) bool {
	return slices.ContainsFunc(p.ofEntry[c.status.Entry], func(other *Status) bool {
		return other.Code != c.status.Code && slices.ContainsFunc(slices.Collect(other.Behind), func(f *cause.Failure) bool { return f.Note == c.from.Note })
	})
}

// isParsedBefore reports whether the handler has a better answer for the same parser, or for a validator, on the same fields.
func (p *Program) isParsedBefore(c candidate) bool {
	return slices.ContainsFunc(p.ofEntry[c.status.Entry], func(other *Status) bool {
		return other.Cause.Kind == cause.BadRequest && other.Code != c.status.Code &&
			(other.Cause.Subject == c.why.Subject || other.Cause.Evidence == cause.Validator) && !c.from.HasOtherKey(other.Failure)
	})
}

// isJustCreated vetoes a missing entity in an RPC that creates one: what it has just made must be there.
func (c candidate) isJustCreated() bool {
	return c.why.Kind == cause.NotFound && cause.Creates(c.status.Serves())
}

// checksOwnArguments vetoes a check of what the server itself has passed, unless it is of a request or of an entity.
func (c candidate) checksOwnArguments() bool {
	if c.why.Kind == cause.BadRequest || c.why.IsOfEntity() {
		return false
	}
	const outside = cause.Request | cause.ByRequest | cause.Metadata | cause.Stored
	return c.why.Evidence == cause.Project && c.from.Guard.Form == cause.Check && !c.from.Inputs().Has(outside)
}

// dependsOnRecord vetoes an error of a store that takes records of any type, if only the record's schema can say that
// it happens: the project maps it for some other record, or it is a duplicate where the handler has just made the key.
func (c candidate) dependsOnRecord() bool {
	store := c.from.At.Site.Func
	if !slices.ContainsFunc(store.Instrs[:store.Params], func(param ir.Instr) bool { return param.Sort == ir.Any }) {
		return false
	}
	makesKey := func(instr ir.Instr) bool { return instr.Op == ir.Call && rpc.MakesID(instr.Name) }
	return c.why.Evidence == cause.Project || c.why.Kind == cause.Duplicate && slices.ContainsFunc(c.status.In.Instrs, makesKey)
}

// isOfSharedTable vetoes an error that a helper picks for the replies of many calls, if only the project's code for it
// elsewhere speaks for it. The table lists it whether or not this call can get that reply.
func (c candidate) isOfSharedTable() bool {
	return c.why.Evidence == cause.Project && !c.why.IsOfEntity() && c.from.Site.Func != c.from.At.Site.Func && c.from.IsPickedBelow()
}

// isOfOwnFile vetoes a file that is missing at a path which the server has stored.
func (c candidate) isOfOwnFile() bool {
	return slices.Contains(c.from.Sentinels(), rpc.NoSuchFile) && c.from.Inputs().Has(cause.Stored|cause.ByRequest)
}

// isOfInnerStep vetoes a refusal by a step deep inside the failed call. What the steps above it pass or have just done
// decides whether it can happen, and that is data which is not followed.
func (c candidate) isOfInnerStep() bool {
	if c.why.Kind != cause.Denied && c.why.Kind != cause.Precondition {
		return false
	}
	for call := c.from.At.Call; call != nil && call.Func != c.status.In && call.Caller != nil; call = call.Caller {
		if call.Caller.Func != c.status.In && !onlyPassesOn(call) {
			return !c.from.Guard.Reads.OnlyRequest()
		}
	}
	return false
}

// onlyPassesOn reports whether the function that makes a call is no step of its own: it is a decorator, a closure, or
// it runs a closure that it is given, as a transaction does.
func onlyPassesOn(call *solve.Call) bool {
	caller := call.Caller.Func
	isDecorator := caller.Name == call.Func.Name && caller.Sig == call.Func.Sig
	runsClosure := call.Func.Outermost() != call.Func.Key && call.Func.Outermost() != caller.Outermost()
	return isDecorator || caller.Outermost() != caller.Key || runsClosure
}

// needsSecondFailure vetoes an error that comes here in a wrapper which only the failure of a clean-up gives it:
//
//	if undoErr := tx.Rollback(); undoErr != nil { err = fmt.Errorf("%w, and then %v", err, undoErr) }
func (c candidate) needsSecondFailure() bool {
	return slices.ContainsFunc(c.from.Wraps, func(wrap solve.Place) bool { return wrap.Site.FollowsTwoFailures() })
}
