// Package host is given its options from outside the module.
package host

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/link/unknownwiring/api"
	"example.com/fixtures/src/shopv1"
)

// Translate may be among the options.
func Translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

// New returns a server with the caller's options.
func New(options func() []grpc.ServerOption) *grpc.Server {
	s := grpc.NewServer(options()...)
	shopv1.RegisterShopServer(s, &api.Server{})
	return s
}
