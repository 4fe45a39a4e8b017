// Package severity has faults of the caller's, on which a client acts wrongly, and faults of the server's, which
// should merely be Internal.
package severity

import (
	"context"
	"errors"
	"fmt"
	"os"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	orders map[string]*shopv1.Order
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, errors.New("no") /* error */ // want `unknownuse/plain-error`
	}
	if s.orders[req.Id] == nil {
		return nil, orderdb.ErrNotFound /* error */ // want `unknownuse/plain-error`
	}
	return s.orders[req.Id], nil
}

func (s *server) DeleteOrder(ctx context.Context, _ *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, err /* warning */ // want `unknownuse/plain-error`
	}
	if err := os.Remove("orders.lock"); err != nil {
		return nil, fmt.Errorf("unlock: %w", err) /* warning */ // want `unknownuse/plain-error`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
