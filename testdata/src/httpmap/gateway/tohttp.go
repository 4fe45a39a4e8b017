// Package gateway converts between codes and HTTP statuses, under the default profile.
package gateway

import (
	"errors"
	"log"
	"net/http"
	"slices"
	"time"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func bySwitch(code codes.Code) int {
	switch code {
	case codes.OK:
		return http.StatusNoContent
	case codes.InvalidArgument, codes.OutOfRange:
		return http.StatusBadRequest
	case codes.FailedPrecondition:
		return http.StatusPreconditionFailed // want `this maps FailedPrecondition to HTTP 412, so clients look for a failed conditional header; use 400`
	case codes.Canceled:
		fallthrough
	case codes.DeadlineExceeded:
		return http.StatusRequestTimeout // want `use 499 for Canceled, 504 for DeadlineExceeded`
	case codes.AlreadyExists:
		return http.StatusOK // want `so clients see success; use 409`
	case codes.NotFound, codes.PermissionDenied:
		return http.StatusNotFound
	}
	return http.StatusInternalServerError
}

var swapped = map[codes.Code]int{
	codes.Unauthenticated:  403, // want `use 401`
	codes.PermissionDenied: 401, // want `use 403`
	codes.Canceled:         499,
}

var indexed = [...]int{codes.OK: 200, codes.Aborted: 409, codes.Unimplemented: 404} // want `use 501`

type answer struct {
	Status int
	Text   string
}

var answers = map[connect.Code]answer{
	connect.CodeNotFound:    {404, "absent"},
	connect.CodeUnavailable: {Status: 500}, // want `use 503`
}

func init() { swapped[codes.OutOfRange] = http.StatusRequestedRangeNotSatisfiable } // want `use 400`

var pairs = []struct {
	code   codes.Code
	status int
}{
	{codes.NotFound, 404},
	{codes.FailedPrecondition, 412}, // want `use 400`
}

func byPairs(code codes.Code) int {
	for _, pair := range pairs {
		if pair.code == code {
			return pair.status
		}
	}
	return 500
}

// Nothing says which way this is read, and 412 to FailedPrecondition is right.
var EitherWay = []struct {
	Code codes.Code
	HTTP int
}{{codes.FailedPrecondition, 412}, {codes.NotFound, 409}} // want `use 404`

func byChain(w http.ResponseWriter, err error) {
	if st, ok := status.FromError(err); ok && st.Code() == codes.ResourceExhausted {
		http.Error(w, http.StatusText(503), 503) // want `use 429`
	} else if codes.NotFound == st.Code() || st.Code() == codes.Aborted {
		w.WriteHeader(404) // want `Aborted to HTTP 404`
	} else if slices.Contains([]codes.Code{codes.Internal, codes.DataLoss}, st.Code()) {
		w.WriteHeader(400) // want `Internal and DataLoss to HTTP 400`
	}
}

func byConnect(err error) (result int) {
	var failure *connect.Error
	switch {
	case errors.As(err, &failure) && failure.Code() == connect.CodeCanceled:
		result = 408 // want `use 499`
	case connect2.CodeOf(err) == connect2.CodeUnauthenticated:
		result = 403 // want `use 401`
	}
	return result
}

func lone(w http.ResponseWriter, err error) {
	if status.Code(err) == codes.Unauthenticated {
		w.WriteHeader(http.StatusForbidden) // want `use 401`
	}
}

func unknownCoupon(w http.ResponseWriter, err error) {
	if status.Code(err) == codes.NotFound {
		http.Error(w, "no such coupon", http.StatusBadRequest)
	}
}

func deleting(w http.ResponseWriter, r *http.Request, err error) {
	switch code := status.Code(err); {
	case code == codes.OK, code == codes.NotFound:
		w.WriteHeader(http.StatusNoContent)
	case code == codes.Unauthenticated:
		http.Redirect(w, r, "/login", http.StatusFound)
	case code == codes.FailedPrecondition && r.Header.Get("If-Match") != "":
		w.WriteHeader(http.StatusPreconditionFailed)
	case code == codes.Aborted:
		if r.Header.Get("If-Match") != "" {
			w.WriteHeader(http.StatusPreconditionFailed)
			return
		}
		w.WriteHeader(http.StatusConflict)
	case code == codes.Unavailable:
		log.Printf("pausing %d ms", 404)
		time.Sleep(429)
	}
}

func signIn(code codes.Code) int {
	switch code {
	case codes.NotFound, codes.Unauthenticated:
		return http.StatusUnauthorized
	}
	return http.StatusInternalServerError
}

var (
	weights  = map[codes.Code]int{codes.Internal: 100, codes.Unavailable: 200, codes.NotFound: 500}
	delays   = map[codes.Code]time.Duration{codes.Unavailable: 404}
	buckets  = map[codes.Code]int{codes.Internal: 101, codes.Unavailable: 250}
	exitCode = map[codes.Code]int{codes.NotFound: 2}
)

func statusFor(code codes.Code) int {
	switch code {
	case codes.OK:
		return 200
	case codes.Unavailable:
		return 500 // want `use 503`
	default:
		return 400 // want `Internal to HTTP 400, so clients blame their request; use 500`
	}
}
