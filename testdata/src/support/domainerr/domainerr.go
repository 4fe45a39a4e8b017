// Package domainerr gives the storage layer's errors their codes.
package domainerr

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

// Careless makes Unknown of everything else, statuses included.
func Careless(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Unknown, err.Error())
}

// Careful lets statuses through.
func Careful(err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	return Careless(err)
}
