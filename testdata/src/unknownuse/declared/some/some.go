// Package some is checked with a declared translator that handles orderdb.ErrNotFound alone.
package some

import (
	"context"
	"errors"
	"fmt"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	orders map[string]*shopv1.Order
	jammed bool
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if s.jammed {
		return nil, errors.New("printer jam") // want `unknownuse/plain-error`
	}
	order, ok := s.orders[req.Id]
	if !ok {
		return nil, fmt.Errorf("%s: %w", req.Id, orderdb.ErrNotFound)
	}
	return order, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, taken := s.orders[req.GetOrder().GetId()]; taken {
		return nil, orderdb.ErrAlreadyExists // want `AlreadyExists.*unknownuse/plain-error`
	}
	return req.Order, nil
}
