// Package rpcerr is a project's own way to build statuses.
package rpcerr

import (
	"context"
	"fmt"
	"log/slog"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// New takes its code first.
func New(code codes.Code, message string) error { return status.Error(code, message) }

// Because takes its code last.
func Because(cause error, message string, code codes.Code) error {
	return status.Errorf(code, "%s: %v", message, cause)
}

// Logged reaches the constructor through another helper.
func Logged(ctx context.Context, code codes.Code, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	slog.WarnContext(ctx, message)
	return New(code, message)
}

// Internal has a fixed code.
func Internal(message string) error { return status.Error(codes.Internal, message) }

// Missing has a fixed code.
func Missing(kind, id string) error { return status.Errorf(codes.NotFound, "no %s %q", kind, id) }

// Coded is an error type that carries its own status.
type Coded struct {
	Code   codes.Code
	Reason string
}

func (e *Coded) Error() string { return e.Reason }

// GRPCStatus gives grpc the status to send.
func (e *Coded) GRPCStatus() *status.Status { return status.New(e.Code, e.Reason) }
