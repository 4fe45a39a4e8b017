// Package cause says why a failure happened, and so which codes are right for it. That is a judgement, where what the
// client sees is a fact, so every cause carries the evidence that it rests on.
//
// For each origin of an error, a [Finder] looks for the branch that decided on the failure. That may be some calls
// further out: a helper that only builds errors, or a mapper, decides nothing. It then asks what the branch's condition
// reads, following values back along the same calls to the request, the call's metadata, or the server's own state.
// The evidence, strongest first, is a protocol's specification; what the project itself does with the same error
// elsewhere; a known library's error; a guard that reads the request alone; the name of a sentinel or a type; and an
// unmistakable phrase. Where none of these speaks, the shape of the guard may.
//
// [Failure.Why] judges a failure where it stands. [Failure.Surfaces] judges it as one of the many errors that come out
// of a call, where it counts only if it can happen there and is about what the caller asked for.
package cause

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Kind is a reason to fail.
type Kind uint8

// The kinds.
const (
	None Kind = iota
	BadRequest
	NotFound
	Duplicate
	Unauthenticated
	Denied
	Exhausted
	Conflict
	Precondition
	Outage
	Canceled
	Deadline
	ContextEnded // either of the last two
	Unimplemented
	ServerFault
)

// Evidence is what a cause rests on.
type Evidence uint8

// The evidence, strongest first.
const (
	Protocol  Evidence = iota // the service's specification fixes the code
	Project                   // other handlers give the same error a code
	Sentinel                  // the branch tested for a sentinel, a type or a predicate
	Parser                    // a parser failed on the request
	Validator                 // a function that reads only the request failed
	Condition                 // the branch's own condition
	Shape                     // the condition looks like one that has this cause, which counts only against Internal and Unknown
	Callee                    // all that the failed call can return has this cause
	Phrase                    // the message says so
	Alike                     // the handler answers another failure in the same words
)

// Cause is why a failure happened.
type Cause struct {
	Kind     Kind
	Evidence Evidence
	// Subject is the field, parser or sentinel concerned, if there is one.
	Subject string
	// standsAlone says that Subject describes the whole cause, as "a request with no id" does.
	standsAlone bool
	// Precedent is where the project gives the same error its code.
	Precedent source.Pos
	// also are the codes that are defensible in this case, besides those that always are.
	also []catalog.Code
	// isSubject says that the entity is the one which the RPC is about, and so no prerequisite.
	isSubject bool
	// fixed is the code that a protocol has for the cause, where that is not the usual one.
	fixed catalog.Code
}

type row struct {
	best catalog.Code
	what string
	// accepts lists the defensible codes. If it is empty, all are but those in rejects.
	accepts, rejects []catalog.Code
}

func (c Cause) row() row {
	type codes = []catalog.Code
	switch c.Kind {
	case BadRequest:
		return row{catalog.InvalidArgument, "a bad request", nil,
			codes{catalog.Internal, catalog.DataLoss, catalog.NotFound, catalog.AlreadyExists, catalog.FailedPrecondition, catalog.Unavailable}}
	case NotFound:
		return row{catalog.NotFound, "a missing entity", nil,
			codes{catalog.Internal, catalog.DataLoss, catalog.Unavailable, catalog.InvalidArgument, catalog.AlreadyExists, catalog.Aborted, catalog.ResourceExhausted}}
	case Duplicate:
		return row{catalog.AlreadyExists, "a duplicate", codes{catalog.FailedPrecondition, catalog.Aborted}, nil}
	case Unauthenticated:
		return row{catalog.Unauthenticated, "missing or bad credentials", codes{catalog.Unauthenticated}, nil}
	case Denied:
		return row{catalog.PermissionDenied, "a caller who lacks the right", codes{catalog.NotFound, catalog.FailedPrecondition}, nil}
	case Exhausted:
		return row{catalog.ResourceExhausted, "a quota or a rate limit", codes{catalog.Unavailable}, nil}
	case Conflict:
		return row{catalog.Aborted, "a conflict with another change", codes{catalog.FailedPrecondition, catalog.AlreadyExists}, nil}
	case Precondition:
		return row{catalog.FailedPrecondition, "a state that must change first", nil,
			codes{catalog.Internal, catalog.DataLoss, catalog.InvalidArgument}}
	case Outage:
		return row{catalog.Unavailable, "a passing outage", codes{catalog.ResourceExhausted, catalog.Aborted, catalog.Canceled, catalog.DeadlineExceeded}, nil}
	case Canceled:
		return row{catalog.Canceled, "a cancelled call", codes{catalog.DeadlineExceeded}, nil}
	case Deadline:
		return row{catalog.DeadlineExceeded, "an expired deadline", codes{catalog.Canceled}, nil}
	case ContextEnded:
		return row{catalog.Canceled, "the end of the call's context", codes{catalog.DeadlineExceeded}, nil}
	case Unimplemented:
		return row{catalog.Unimplemented, "a feature that is not there", codes{catalog.Unimplemented}, nil}
	case ServerFault:
		return row{catalog.Internal, "the server's own failure", nil,
			codes{catalog.InvalidArgument, catalog.OutOfRange, catalog.AlreadyExists, catalog.PermissionDenied, catalog.Unauthenticated}}
	default:
		return row{catalog.Internal, "a failure", nil, nil}
	}
}

// Best returns the code that says the cause best.
func (c Cause) Best() catalog.Code { return cmp.Or(c.fixed, c.row().best) }

// Advice names the codes to use.
func (c Cause) Advice() string {
	if c.Kind == ContextEnded {
		return catalog.Join([]catalog.Code{catalog.Canceled, catalog.DeadlineExceeded}, "or")
	}
	return c.Best().String()
}

// Grounds returns what a message adds to its advice to show where the code comes from. It is often empty.
func (c Cause) Grounds() string {
	switch {
	case c.Kind == None:
	case c.Evidence == Protocol:
		return ", as the CSI specification says"
	case c.Evidence == Alike:
		return ", as for the failure that is answered alike (" + c.Precedent.Short() + ")"
	case c.Precedent.Valid():
		return ", as the project does at " + c.Precedent.Short()
	}
	return ""
}

// Accepts reports whether a code is defensible. Unknown never is, but that is for another rule to say.
func (c Cause) Accepts(code catalog.Code) bool {
	row := c.row()
	if code == row.best || code == c.Best() || code == catalog.Unknown || slices.Contains(c.also, code) {
		return true
	}
	if c.isSubject && code == catalog.FailedPrecondition {
		return false
	}
	return slices.Contains(row.accepts, code) || row.accepts == nil && !slices.Contains(row.rejects, code)
}

// Certain reports whether Best is the one answer, so that a fix may apply it.
func (c Cause) Certain() bool {
	return c.Kind != None && c.Kind != ContextEnded && c.Evidence >= Sentinel && c.Evidence <= Condition
}

// Callers reports whether the client could act on the cause, had it been told.
func (c Cause) Callers() bool { return c.Kind != None && c.Kind != ServerFault }

// IsOfEntity reports whether the cause is that an entity is missing, or is there already.
func (c Cause) IsOfEntity() bool { return c.Kind == NotFound || c.Kind == Duplicate }

// IsOfContext reports whether the cause is that a context has ended.
func (c Cause) IsOfContext() bool {
	return c.Kind == Canceled || c.Kind == Deadline || c.Kind == ContextEnded
}

// String describes the cause for a message.
func (c Cause) String() string {
	switch {
	case c.Subject == "":
	case c.Kind == BadRequest && (c.Evidence == Parser || c.Evidence == Validator):
		return "a request that " + c.Subject + " rejects"
	case c.standsAlone:
		return c.Subject
	default:
		return c.row().what + " (" + c.Subject + ")"
	}
	return c.row().what
}

// byShape returns a cause that any deliberate code outweighs.
func byShape(kind Kind, subject string) Cause {
	deliberate := slices.DeleteFunc(catalog.All(), func(code catalog.Code) bool { return code == catalog.Internal || code == catalog.DataLoss })
	return Cause{Kind: kind, Evidence: Shape, Subject: subject, also: deliberate}
}

func (c Cause) allowing(codes ...catalog.Code) Cause {
	c.also = slices.Concat(c.also, codes)
	return c
}

func (c Cause) refusing(code catalog.Code) Cause {
	c.also = slices.DeleteFunc(slices.Clone(c.also), func(allowed catalog.Code) bool { return allowed == code })
	return c
}
