// Package contextmapper has mappers that no handler calls.
package contextmapper

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

// Ended does no more than status.FromContextError.
func Ended(err error) error {
	if errors.Is(err, context.Canceled) {
		return status.Error(codes.Canceled, "cancelled")
	}
	return status.Error(codes.Unknown, err.Error())
}

// Stored knows an error of the project's.
func Stored(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Unknown, err.Error()) // want `unknownuse/mapper-fallback`
}
