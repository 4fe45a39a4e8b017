// Package host is given its options from outside the module.
package host

import (
	"context"
	"log"

	"google.golang.org/grpc"

	"example.com/fixtures/src/link/notranslator/api"
	"example.com/fixtures/src/shopv1"
)

// Log changes nothing.
func Log(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	log.Println(info.FullMethod)
	return handler(ctx, req)
}

// New returns a server with the caller's options.
func New(options func() []grpc.ServerOption) *grpc.Server {
	s := grpc.NewServer(options()...)
	shopv1.RegisterShopServer(s, &api.Server{})
	return s
}
