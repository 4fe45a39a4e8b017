// Package served has its server in view, so its contracts are complete.
package served

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) { // want `never sends NotFound.*policy/missing-code`
	if req.Id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	return nil, status.Error(codes.Aborted, "try again") // want `sends Aborted.*policy/forbidden-code`
}

func (*server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("the till is shut") // want `sends Unknown, which.*policy/forbidden-code`
}

func New() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
