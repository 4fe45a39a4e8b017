// Package rpctest reads statuses for tests.
package rpctest

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// CodeOf returns the code that a client sees.
func CodeOf(err error) codes.Code {
	if st, ok := status.FromError(err); ok {
		return st.Code()
	}
	return codes.Unknown
}

// TextOf returns the message that a client sees.
func TextOf(err error) string {
	if st, ok := status.FromError(err); ok {
		return st.Message()
	}
	return err.Error()
}
