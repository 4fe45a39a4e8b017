package table

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

func retryable(code codes.Code, message string) error {
	if message == "" {
		return errors.New("try again")
	}
	return status.Error(code, message)
}

func final(code codes.Code, message string) error { return status.Error(code, message) }

var built = map[error]error{
	orderdb.ErrNotFound:        final(codes.NotFound, "no such order"),
	orderdb.ErrAlreadyExists:   final(codes.AlreadyExists, "the order exists"),
	orderdb.ErrVersionConflict: retryable(codes.Aborted, ""), // want `lostcode/table-entry`
}
