// Package exhaustive has switches on the request whose defaults blame different sides.
package exhaustive

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type ownsUp struct{ shopv1.UnimplementedShopServer }

func (s *ownsUp) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	switch req.GetOrder().GetState() {
	case shopv1.State_STATE_UNSPECIFIED, shopv1.State_STATE_OPEN:
		return req.Order, nil
	case shopv1.State_STATE_PAID, shopv1.State_STATE_FAILED:
		return nil, status.Error(codes.InvalidArgument, "a new order must be open")
	default:
		return nil, status.Errorf(codes.Internal, "unhandled state %v", req.GetOrder().GetState())
	}
}

type refuses struct{ shopv1.UnimplementedShopServer }

func (s *refuses) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	switch req.GetOrder().GetState() {
	case shopv1.State_STATE_OPEN:
		return req.Order, nil
	default:
		return nil, status.Errorf(codes.Internal, "invalid state %v", req.GetOrder().GetState()) // want `InvalidArgument.*internaluse/request-check`
	}
}
