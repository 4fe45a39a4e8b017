package gateway

import (
	"net/http"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

func fromSwitch(n int) codes.Code {
	switch n {
	case 400:
		return codes.FailedPrecondition
	case 401, 403:
		return codes.Unauthenticated // want `this maps HTTP 403 to Unauthenticated, so clients sign in again; use PermissionDenied`
	case 404:
		return codes.Unknown // want `use NotFound`
	case 408, 504:
		return codes.DeadlineExceeded
	case 409:
		return codes.Internal // want `use Aborted or AlreadyExists`
	case 302:
		return codes.Internal
	}
	return codes.Internal
}

var transport = map[int]codes.Code{
	http.StatusBadRequest:      codes.Internal,
	http.StatusNotFound:        codes.Unimplemented,
	http.StatusConflict:        codes.Unknown,
	http.StatusTooManyRequests: codes.Unavailable,
	http.StatusGatewayTimeout:  codes.Unavailable,
	http.StatusOK:              codes.Unknown, // want `use OK`
}

func fromRanges(resp *http.Response) error {
	switch {
	case resp.StatusCode == http.StatusTooManyRequests:
		return connect.NewError(connect.CodePermissionDenied, nil) // want `use ResourceExhausted`
	case resp.StatusCode >= 500:
		return status.New(codes.InvalidArgument, "backend failed").Err() // want `HTTP 500-599 to InvalidArgument`
	case resp.StatusCode >= 400 && resp.StatusCode < 500:
		return status.Error(codes.InvalidArgument, "refused")
	case resp.StatusCode >= 300, resp.StatusCode != http.StatusOK:
		return status.Error(codes.Internal, "unexpected")
	}
	return nil
}

func ownCredentials(resp *http.Response) error {
	switch resp.StatusCode {
	case http.StatusUnauthorized, http.StatusForbidden:
		return status.Error(codes.Internal, "the provider refused our key")
	case http.StatusAccepted:
		return status.Error(codes.Unavailable, "not ready")
	case http.StatusNotFound:
		return status.Error(codes.Unknown, "left to unknownuse")
	}
	return nil
}

const accessRefused = 403

func otherProtocols(amqp, smtp int) codes.Code {
	if amqp == accessRefused {
		return codes.Unauthenticated
	}
	switch smtp {
	case 421, 450:
		return codes.Unavailable
	case 501:
		return codes.InvalidArgument
	}
	return codes.Internal
}

func fromClass(resp *http.Response) codes.Code {
	switch resp.StatusCode / 100 {
	case 2:
		return codes.OK
	case 5:
		return codes.InvalidArgument // want `HTTP 500-599 to InvalidArgument, so clients blame their request; use Internal`
	}
	return codes.Unknown
}
