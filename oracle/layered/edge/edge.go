// Package edge holds the interceptors.
package edge

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/layered/shop"
)

// Authenticate refuses a call that names no user.
func Authenticate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if len(metadata.ValueFromIncomingContext(ctx, "user")) == 0 {
		return nil, status.Error(codes.Unauthenticated, "sign in")
	}
	return handler(ctx, req)
}

// Translate maps a missing order, and makes Internal of every other plain error.
func Translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	if errors.Is(err, shop.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return nil, status.Error(codes.Internal, "the server failed")
}
