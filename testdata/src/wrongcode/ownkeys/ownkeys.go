// Package ownkeys has misses and duplicates that are the server's own doing.
package ownkeys

import (
	"context"
	"crypto/rand"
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

func (s *server) insert(ctx context.Context, order *shopv1.Order) error {
	return s.db.Insert(ctx, order.Id)
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	req.Order.Id = rand.Text()
	if err := s.insert(ctx, req.Order); err != nil {
		return nil, status.Error(codes.Internal, "cannot store the order")
	}
	if _, err := s.db.Find(ctx, req.Order.Id); errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.Internal, "order not found after insert")
	}
	return req.Order, nil
}

// named takes its keys from the request.
type named struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *named) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Insert(ctx, req.Order.Id); err != nil {
		return nil, status.Error(codes.Internal, "cannot store the order") // want `wrongcode/unmapped`
	}
	return req.Order, nil
}

func (s *named) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.Internal, "order not found") // want `wrongcode/not-found`
	}
	return &shopv1.Order{}, nil
}
