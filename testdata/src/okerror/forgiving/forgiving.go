// Package forgiving builds its errors with a helper that takes OK to mean no error.
package forgiving

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func reply(code codes.Code, message string) error {
	if code == codes.OK {
		return nil
	}
	return status.Error(code, message)
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents <= 0 {
		return nil, reply(codes.OK, "the amount must be positive") // want `okerror/ok-code`
	}
	if req.OrderId == "" {
		return nil, reply(codes.InvalidArgument, "order_id is required")
	}
	return &shopv1.PayResponse{}, nil
}

// A code that is only sometimes OK is what the helper is for.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	code := codes.OK
	if req.Id == "" {
		code = codes.InvalidArgument
	}
	return &shopv1.DeleteOrderResponse{}, reply(code, "id is required")
}
