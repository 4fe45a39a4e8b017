// Package names has sentinels whose names tell the cause.
package names

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errNotFound        = errors.New("no order")
	errInvalidID       = errors.New("odd id")
	errNameConflict    = errors.New("name in use")
	errVersionConflict = errors.New("stale")
)

type store interface {
	Get(id string) error
	Create(id string) error
}

type server struct {
	shopv1.UnimplementedShopServer
	orders store
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.orders.Get(req.Id); errors.Is(err, errNotFound) || errors.Is(err, errInvalidID) {
		return nil, status.Error(codes.Internal, "lookup failed") // want `wrongcode/not-found`
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.orders.Get(req.Id); errors.Is(err, errNotFound) || errors.Is(err, errInvalidID) {
		return nil, status.Error(codes.InvalidArgument, "lookup failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	switch err := s.orders.Create(req.Order.Id); {
	case errors.Is(err, errNameConflict):
		return nil, status.Error(codes.Internal, "refused") // want `wrongcode/already-exists`
	case errors.Is(err, errVersionConflict):
		return nil, status.Error(codes.Internal, "refused") // want `wrongcode/conflict`
	}
	return &shopv1.Order{}, nil
}
