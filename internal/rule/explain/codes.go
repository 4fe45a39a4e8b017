package explain

import (
	"fmt"
	"net/http"
	"strconv"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
)

// guidance is the prose about a code. Its numbers and its retry advice are the catalog's.
type guidance struct{ meaning, choosing string }

var guidanceOf = [...]guidance{
	catalog.OK: {
		"The call worked.",
		"Return a nil error. A status built with OK is a nil error too, so it cannot report a failure. A batch may answer OK with a result for each item; any other failure needs a code of its own.",
	},
	catalog.Canceled: {
		"The caller gave up.",
		"Use DeadlineExceeded when time ran out instead, and Unavailable when the server stopped the work, as in a shutdown. Returning `ctx.Err()` picks between Canceled and DeadlineExceeded. Service configs spell it CANCELLED.",
	},
	catalog.Unknown: {
		"An error from another system says too little to classify.",
		"It is also what a client sees when a handler returns an error with no status, so it usually means that nobody chose. Use Internal for the server's own failure, and a specific code whenever the cause is known.",
	},
	catalog.InvalidArgument: {
		"The request is wrong whatever the state of the system.",
		"Use FailedPrecondition when the same request could succeed in another state, OutOfRange when it is past a bound that moves, and NotFound when a well-formed key names nothing. Bad stored data or configuration is Internal.",
	},
	catalog.DeadlineExceeded: {
		"Time ran out. The work may have happened.",
		"Use Canceled when the caller gave up first, and Unavailable when the request was not processed. Returning `ctx.Err()` picks between DeadlineExceeded and Canceled.",
	},
	catalog.NotFound: {
		"The entity that the request names is absent.",
		"The server's own missing file is Internal, a missing prerequisite may be FailedPrecondition, and an unknown user at login may be Unauthenticated. A malformed key is InvalidArgument. A project may also answer NotFound in place of PermissionDenied, to hide that the entity exists.",
	},
	catalog.AlreadyExists: {
		"A create met a duplicate.",
		"Use Aborted when an update lost to a concurrent change, and FailedPrecondition when some other state is in the way.",
	},
	catalog.PermissionDenied: {
		"A known caller may not do this.",
		"Use Unauthenticated when the caller is not identified, so that it signs in again, and ResourceExhausted for a quota. Check permission before existence.",
	},
	catalog.ResourceExhausted: {
		"A quota or a rate limit is used up.",
		"Use Unavailable when the whole service is out and not just this caller's share, and PermissionDenied when waiting will never help. Attach RetryInfo to say how long to wait.",
	},
	catalog.FailedPrecondition: {
		"The state of the system must be changed first, as when a directory to delete is not empty.",
		"Use Unavailable when repeating the call is enough, Aborted when the client should redo its read and its write, and InvalidArgument when no state could make the request valid. HTTP 412 is about conditional headers, so gateways do not use it.",
	},
	catalog.Aborted: {
		"A concurrent change won, as with an optimistic lock or a transaction conflict.",
		"Use Unavailable when repeating only this call is enough, FailedPrecondition when the state must be repaired first, and AlreadyExists for a duplicate on create.",
	},
	catalog.OutOfRange: {
		"The request is past a valid range, such as the end of a file.",
		"Use InvalidArgument for a value that can never be valid. Prefer OutOfRange to FailedPrecondition where both fit, so that a client that iterates can tell when it is done. A page size over the maximum may be OutOfRange or InvalidArgument.",
	},
	catalog.Unimplemented: {
		"This server lacks the method or the feature.",
		"Use Unavailable when the feature is only out for a while, FailedPrecondition when the caller can turn it on, and NotFound for a missing entity.",
	},
	catalog.Internal: {
		"The server's own invariant broke.",
		"It pages the server's owners, so never use it for a bad request (InvalidArgument) or a missing entity (NotFound). Use Unavailable for a passing outage, and DataLoss for corruption beyond repair.",
	},
	catalog.Unavailable: {
		"A passing outage, such as maintenance, a shutdown or a backend that is down.",
		"Clients repeat it, so never use it for a failure that lasts. Use ResourceExhausted for a quota, Aborted for a conflict, FailedPrecondition when the state must change first, and Internal for a bug.",
	},
	catalog.DataLoss: {
		"Data is lost or corrupt beyond repair.",
		"Use Internal when the data is intact, Unavailable when it is only out of reach, and InvalidArgument when it is the request that does not parse.",
	},
	catalog.Unauthenticated: {
		"Credentials are missing, invalid or expired.",
		"Use PermissionDenied when the caller is known and lacks the right, as signing in again will not help. A failure of the identity provider itself is Unavailable or Internal.",
	},
}

func codeText(code catalog.Code) string {
	return plain(fmt.Sprintf("%s (%s, %d)", code, code.Wire(), code), codeSections(code))
}

func codeSections(code catalog.Code) []section {
	return []section{
		{title: "Meaning", body: guidanceOf[code].meaning},
		{title: "HTTP status", body: httpStatus(code)},
		{title: "Retry", body: retryAdvice(code)},
		{title: "Choosing", body: guidanceOf[code].choosing},
	}
}

func httpStatus(code catalog.Code) string {
	name := http.StatusText(code.HTTP())
	if name == "" {
		name = "Client Closed Request" // 499 is nginx's, and net/http has no name for it
	}
	return strconv.Itoa(code.HTTP()) + " " + name
}

func retryAdvice(code catalog.Code) string {
	switch code.Retry() {
	case catalog.RetryAlways:
		return "Yes, with backoff."
	case catalog.RetryAfterDelay:
		return "By choice, after the delay in RetryInfo."
	case catalog.RetryTransaction:
		return "The whole transaction, not the call."
	default:
		return "No."
	}
}
