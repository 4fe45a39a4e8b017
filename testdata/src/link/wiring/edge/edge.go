// Package edge holds interceptors in each of their forms.
package edge

import (
	"context"
	"errors"
	"log/slog"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/support/orderdb"
)

func mapMissing(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return err
}

// Map gives a missing order its code.
func Map(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	return resp, mapMissing(err)
}

// MapStream is Map for streams.
func MapStream(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
	return mapMissing(handler(srv, stream))
}

// CatchAll makes Internal of every plain error.
func CatchAll(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); !ok {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return resp, err
}

// Log changes nothing.
func Log(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	slog.DebugContext(ctx, info.FullMethod, "code", status.Code(err))
	return resp, err
}

// NewMap returns a closure that maps in a deferred function.
func NewMap() grpc.UnaryServerInterceptor {
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
		defer func() { err = mapMissing(err) }()
		return handler(ctx, req)
	}
}

// Mapper has interceptors for methods.
type Mapper struct{}

// Unary is Map.
func (*Mapper) Unary(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	return Map(ctx, req, info, handler)
}

// Options installs both kinds.
func Options() []grpc.ServerOption {
	return []grpc.ServerOption{grpc.ChainUnaryInterceptor(Log, Map), grpc.ChainStreamInterceptor(MapStream)}
}

// NewServer returns a server that maps unary calls.
func NewServer() *grpc.Server { return grpc.NewServer(grpc.UnaryInterceptor(Map)) }
