// Package shop holds the handlers. It knows neither the store's implementation nor the interceptors.
package shop

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// The failures that a store reports.
var (
	ErrNotFound = errors.New("order not found")
	ErrExists   = errors.New("order already exists")
	ErrConflict = errors.New("version conflict")
)

// Store keeps orders.
type Store interface {
	Get(id string) (*shopv1.Order, error)
	Add(order *shopv1.Order) error
	Remove(id, etag string) error
}

// Server serves the shop.
type Server struct {
	shopv1.UnimplementedShopServer
	store Store
}

// New returns a server on the store.
func New(store Store) *Server { return &Server{store: store} }

// GetOrder leaves the store's errors to the interceptor.
func (s *Server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	order, err := s.store.Get(req.GetId())
	if err != nil {
		return nil, fmt.Errorf("get %s: %w", req.GetId(), err)
	}
	return order, nil
}

// CreateOrder maps one of the store's errors itself.
func (s *Server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := s.store.Add(req.GetOrder())
	if errors.Is(err, ErrExists) {
		return nil, status.Error(codes.AlreadyExists, "the order exists")
	}
	return req.GetOrder(), err
}

// DeleteOrder can fail with ErrConflict, which nothing maps.
func (s *Server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.store.Remove(req.GetId(), req.GetEtag())
}

// ListOrders returns a parser's error as it is.
func (s *Server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := strconv.Atoi(req.GetPageToken()); err != nil {
		return nil, err
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// WatchOrders is a stream, which the unary interceptors never see.
func (s *Server) WatchOrders(req *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	_, err := s.store.Get(req.GetFilter())
	return err
}
