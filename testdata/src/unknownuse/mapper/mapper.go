// Package mapper sends its errors through functions that choose their codes.
package mapper

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func withUnknown(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, orderdb.ErrNotFound):
		return status.Error(codes.NotFound, "no such order")
	case errors.Is(err, orderdb.ErrAlreadyExists):
		return status.Error(codes.AlreadyExists, "the order exists")
	default:
		return status.Error(codes.Unknown, err.Error()) // want `unknownuse/mapper-fallback`
	}
}

func withCatchAll(err error) error {
	if errors.Is(err, orderdb.ErrVersionConflict) {
		return status.Error(codes.Aborted, "read the order again")
	}
	return status.Error(codes.Internal, "storage failed")
}

func withNoFallback(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return err
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, withUnknown(err)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Insert(ctx, req.GetOrder().GetId()); err != nil {
		return nil, withUnknown(err)
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.db.Update(ctx, req.Id, req.Etag); err != nil {
		return nil, withCatchAll(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.db.Find(ctx, req.OrderId); err != nil {
		return nil, withNoFallback(err) // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func remembered(id string) error {
	if !known[id] {
		return fmt.Errorf("%s: %w", id, orderdb.ErrNotFound)
	}
	return nil
}

var known map[string]bool

// The mapper consumes the one error that can reach it.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := remembered(req.Filter); err != nil {
		return nil, withNoFallback(err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}
