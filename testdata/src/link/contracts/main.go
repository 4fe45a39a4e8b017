// Command contracts serves behind an interceptor that has a code of its own.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/depot/golangpb"
	"example.com/fixtures/src/link/contracts/api"
	"example.com/fixtures/src/shopv1"
)

func authenticate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	if len(metadata.ValueFromIncomingContext(ctx, "authorization")) == 0 {
		return nil, status.Error(codes.Unauthenticated, "sign in")
	}
	return handler(ctx, req)
}

func main() {
	s := grpc.NewServer(grpc.UnaryInterceptor(authenticate))
	shopv1.RegisterShopServer(s, &api.Server{})
	golangpb.RegisterParcelDepotServer(s, &api.Depot{})
}
