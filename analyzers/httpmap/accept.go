package httpmap

import (
	"net/http"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/analyzers/httpmap/internal/mapping"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/settings"
)

// statusFits reports whether a row's status is a right answer to a code.
func statusFits(code catalog.Code, row mapping.Row, with *settings.Effective) bool {
	status := row.Result
	switch {
	case status == code.HTTP(), with.HTTPProfile == settings.ProfileREST && status == code.REST():
		return true
	case status/100 == 3: // a redirect, as to a sign-in page
		return true
	case code == catalog.OK:
		return status/100 == 2
	case code == catalog.NotFound && status == http.StatusUnauthorized && slices.Contains(row.Keys, int(catalog.Unauthenticated)):
		return true // an unknown user at sign-in
	case (code == catalog.NotFound || code == catalog.AlreadyExists) && row.Acts:
		// A handler may know better what they mean for its own request, as in an idempotent delete.
		if status/100 == 2 || row.Lone && status/100 == 4 {
			return true
		}
	}
	return hides(code, catalog.FromHTTP(status), with)
}

// codeFits reports whether a code is a right answer to a status: by the usual list, the gateway's table reversed, or grpc's transport.
func codeFits(status int, code catalog.Code, with *settings.Effective) bool {
	usual := catalog.FromHTTP(status)
	return slices.Contains(usual, code) || code.HTTP() == status || code == catalog.FromTransport(status) && status >= http.StatusBadRequest ||
		slices.Contains(catalog.SameMeaning(status), code) || len(usual) == 1 && hides(usual[0], []catalog.Code{code}, with)
}

// hides reports whether answering with one of the codes hides whether an entity exists, in a way that the project allows.
func hides(truth catalog.Code, answers []catalog.Code, with *settings.Effective) bool {
	if with.Hiding == settings.HideAsPermissionDenied {
		return truth == catalog.NotFound && slices.Contains(answers, catalog.PermissionDenied)
	}
	return truth == catalog.PermissionDenied && slices.Contains(answers, catalog.NotFound)
}

// isBackendCase reports whether a branch that builds an error is about one call to a backend, where the table does not decide.
func isBackendCase(status int, code catalog.Code, row mapping.Row) bool {
	switch {
	case !row.Acts:
		return false
	case code == catalog.Unknown: // unknownuse's
		return true
	case status/100 == 2: // a reply that was not the one expected
		return true
	case status == http.StatusUnauthorized || status == http.StatusForbidden: // the server's own credentials
		return code == catalog.Internal
	case status == http.StatusNotFound: // the key may not be the caller's
		return row.Lone || code == catalog.FailedPrecondition
	}
	return false
}

// isNearMiss reports whether a status is not the gateway's, but leads a client to do the same.
func isNearMiss(code catalog.Code, status int) bool {
	return status == http.StatusBadGateway && code.HTTP()/100 == 5 ||
		status == http.StatusUnprocessableEntity && code.HTTP() == http.StatusBadRequest ||
		status == http.StatusGone && code == catalog.NotFound
}

// hasOwnCode reports whether a status has a code for itself, and not just the fallback of its class.
func hasOwnCode(status int) bool {
	best := catalog.FromHTTP(status)[0]
	return best.HTTP() == status || best != catalog.InvalidArgument && best != catalog.Internal
}

// preferred returns the codes to advise for a status.
func preferred(status int) []catalog.Code {
	if status == http.StatusInternalServerError {
		return []catalog.Code{catalog.Internal}
	}
	return catalog.FromHTTP(status)
}

// readingOf says what HTTP clients make of a status.
func readingOf(status int) string {
	switch status {
	case http.StatusRequestTimeout:
		return "and proxies may repeat the request"
	case http.StatusPreconditionFailed:
		return "look for a failed conditional header"
	case http.StatusRequestedRangeNotSatisfiable:
		return "look for a bad Range header"
	}
	if codes := catalog.FromHTTP(status); codes != nil {
		return readingOfCode(codes[0])
	}
	return "get no final answer"
}

// readingOfCode says what clients make of a code.
func readingOfCode(code catalog.Code) string {
	switch code {
	case catalog.OK:
		return "see success"
	case catalog.Unauthenticated:
		return "sign in again"
	case catalog.PermissionDenied:
		return "give up as forbidden"
	case catalog.NotFound:
		return "think that the entity is absent"
	case catalog.AlreadyExists, catalog.Aborted:
		return "see a conflict"
	case catalog.ResourceExhausted:
		return "back off as if over a quota"
	case catalog.Unavailable:
		return "retry as in an outage"
	case catalog.DeadlineExceeded, catalog.Canceled:
		return "think that the call was cut short"
	case catalog.Unimplemented:
		return "think that the method does not exist"
	case catalog.InvalidArgument, catalog.FailedPrecondition, catalog.OutOfRange:
		return "blame their request"
	default:
		return "see a server fault"
	}
}
