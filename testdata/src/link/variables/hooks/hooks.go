// Package hooks declares its interceptors as variables.
package hooks

import (
	"context"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Translate makes Internal of every plain error.
var Translate = func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

// Log changes nothing.
var Log grpc.UnaryServerInterceptor = func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	log.Print(err)
	return resp, err
}
