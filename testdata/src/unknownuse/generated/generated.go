// Package generated returns the errors of generated code.
package generated

import (
	"context"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/cloudshop"
	"example.com/fixtures/src/support/reasons"
)

type server struct {
	shopv1.UnimplementedShopServer
	cloud  *cloudshop.Client
	coupon *reasons.Coupon
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return s.cloud.GetOrder(ctx, req)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	return nil, reasons.ErrorSoldOut("tea")
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.coupon.Validate(); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}
