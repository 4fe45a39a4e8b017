// Package mapper sends statuses through mappers.
package mapper

import (
	"context"

	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/domainerr"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1.UnimplementedShopServer
	shelf *stock.Shelf
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.shelf.Count(req.Id); err != nil {
		return nil, domainerr.Careless(err) // want `NotFound.*lostcode/mapper`
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.shelf.Reserve(req.OrderId); err != nil {
		return nil, status.FromContextError(err).Err() // want `NotFound.*lostcode/mapper`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, domainerr.Careful(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
