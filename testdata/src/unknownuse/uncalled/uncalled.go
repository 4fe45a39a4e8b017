// Package uncalled has helpers that no handler in sight calls.
package uncalled

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

// CodeOf gives up on every error that it does not list.
func CodeOf(err error) codes.Code {
	switch {
	case errors.Is(err, orderdb.ErrNotFound):
		return codes.NotFound
	case errors.Is(err, orderdb.ErrAlreadyExists):
		return codes.AlreadyExists
	}
	return codes.Unknown // want `unknownuse/mapper-fallback`
}

// Describe does what status.Convert does, for a log.
func Describe(err error) string {
	st, ok := status.FromError(err)
	if !ok {
		st = status.New(codes.Unknown, err.Error())
	}
	return st.Code().String() + ": " + st.Message()
}
