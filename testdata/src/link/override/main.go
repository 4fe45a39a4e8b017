// Command override has a helper that gives up the code it is passed when a message is too long.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func refuse(code codes.Code, message string) error {
	if len(message) > 1<<10 {
		code, message = codes.ResourceExhausted, ""
	}
	return status.Error(code, message)
}

type server struct{ shopv1.UnimplementedShopServer }

func (*server) Pay(ctx context.Context, _ *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if len(metadata.ValueFromIncomingContext(ctx, "authorization")) == 0 {
		return nil, refuse(codes.Unauthenticated, "missing credentials")
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
