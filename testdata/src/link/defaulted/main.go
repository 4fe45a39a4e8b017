// Command defaulted has a store that checks again what its handlers have settled.
package main

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func clamp(size int32) int32 {
	if size <= 0 {
		return 20
	}
	return size
}

func (s *server) page(ctx context.Context, size int32) error {
	if size <= 0 {
		return errors.New("page size must be greater than zero")
	}
	return s.db.QueryRowContext(ctx, "SELECT CAST(COALESCE(MAX(n), 0) AS integer) FROM bins WHERE n < $1", size).Scan(new(int))
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.page(ctx, clamp(req.PageSize)); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := s.page(stream.Context(), req.PageSize); err != nil {
		return status.Error(codes.Internal, "the store failed") // want `give that one InvalidArgument.*internaluse/request-check`
	}
	return nil
}

// GetOrder has a query with no table of its own, which always gives a row.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.db.QueryRowContext(ctx, "SELECT (SELECT count(*) FROM bins WHERE id = $1)", req.Id).Scan(new(int)); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.Order{}, nil
}

// Pay has capped the amount, which does not make it positive.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	size := int32(req.AmountCents)
	if size > 100 {
		size = 100
	}
	if err := s.page(ctx, size); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `internaluse/request-check`
	}
	return &shopv1.PayResponse{}, nil
}

func required(value string) (string, error) {
	if value = strings.TrimSpace(value); value == "" {
		return "", status.Error(codes.InvalidArgument, "a value is required")
	}
	return value, nil
}

func requireKey(key string) error {
	if key == "" {
		return errors.New("key is required")
	}
	return nil
}

func (s *server) drop(key string) error { return requireKey(key) }

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	id, err := required(req.Id)
	if err != nil {
		return nil, err
	}
	if err := s.drop(id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
