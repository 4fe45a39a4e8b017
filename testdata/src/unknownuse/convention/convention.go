// Package convention is checked with server-fault: Unknown.
package convention

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.OrderId == "" {
		return nil, errors.New("order_id is required") // want `use InvalidArgument \(unknownuse/plain-error`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, status.Error(codes.Unknown, "the store failed")
	}
	return &shopv1.PayResponse{}, s.db.Vacuum(ctx)
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, err // want `; use NotFound \(unknownuse/plain-error`
}
