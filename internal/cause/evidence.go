package cause

import (
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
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
		// A mapper's conditions are about the error, and a store's failure is no less one for a condition beside it.
		if len(o.From) == 0 || !o.Has(flow.Mapped) && (!o.Has(flow.Quoted) || !o.Why().Reads.OnlyRequest() || !IsOperational(o)) {
			found = ofCondition(o, phrase, serves)
		}
	case flow.Unguarded:
		if found = ofPhrase(phrase, guard); endsSearch(o, phrase, serves) {
			found = Cause{Kind: NotFound, Evidence: Phrase}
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
		if (phrase != NotFound || o.Born().Function != serves || o.Why().Form == flow.Check) && !rpc.StartsWithAny(serves, "Get", "Delete") {
			return c.allowing(catalog.InvalidArgument, catalog.Aborted)
		}
	case Unauthenticated:
		if isLogin(serves) && o.Why().Empty && reads.Has(flow.Request) && fieldName.MatchString(o.Why().Name) {
			c = c.allowing(catalog.InvalidArgument) // a field that the request must have
		}
		if !reads.Has(flow.Metadata) && !isLogin(serves) {
			c = c.allowing(catalog.InvalidArgument, catalog.FailedPrecondition)
			if strings.Contains(serves, "Password") { // a caller who is signed in confirms the old one
				c = c.allowing(catalog.PermissionDenied)
			}
			if c.Evidence == Phrase && o.Why().Form != flow.Check && o.Why().Form != flow.Miss || !reads.Has(flow.Request|flow.ByRequest|flow.Untraced) {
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
			if reads.Has(flow.Untraced) && !reads.Has(flow.Request) {
				c = c.allowing(catalog.Internal) // the callers may have ruled it out
			}
		}
	default:
	}
	return c
}

func isLogin(serves string) bool {
	return rpc.StartsWithAny(strings.ToLower(serves), "login", "signin", "authenticate")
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
