// Package edge holds the interceptors.
package edge

import (
	"context"
	"errors"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

// Translate maps a missing order, and makes Internal of every other plain error.
func Translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

// Log changes nothing.
func Log(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	log.Println(info.FullMethod, status.Code(err))
	return resp, err
}

// Spare translates, but nothing installs it.
func Spare(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	err := handler(srv, stream)
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Error(codes.Internal, "the server failed")
}
