// Package edge wraps a service in one that maps its errors.
package edge

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

// Mapped gives the errors of two methods their codes.
type Mapped struct{ shopv1.ShopServer }

// Wrap decorates a service.
func Wrap(inner shopv1.ShopServer) shopv1.ShopServer { return &Mapped{inner} }

func toStatus(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, orderdb.ErrNotFound):
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Internal, "the server failed")
}

func (s *Mapped) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.ShopServer.GetOrder(ctx, req)
	return order, toStatus(err)
}

func (s *Mapped) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := s.ShopServer.Pay(ctx, req)
	return paid, toStatus(err)
}
