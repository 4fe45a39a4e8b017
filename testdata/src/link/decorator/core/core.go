// Package core leaves its codes to a decorator.
package core

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

// Service serves the shop.
type Service struct {
	shopv1.UnimplementedShopServer
	Orders map[string]*shopv1.Order
	Jammed bool
}

func (s *Service) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, ok := s.Orders[req.Id]
	if !ok {
		return nil, orderdb.ErrNotFound
	}
	return order, nil
}

func (s *Service) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.Jammed {
		return nil, errors.New("printer jam")
	}
	return &shopv1.PayResponse{Success: true}, nil
}

// The decorator only promotes this method.
func (s *Service) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return nil, errors.New("printer jam") // want `unknownuse/plain-error`
}
