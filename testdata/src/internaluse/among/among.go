// Package among calls a helper that can fail in several ways, of which one is a parser's.
package among

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/google/uuid"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	newest string
}

func (s *server) touch(ctx context.Context, id string) error {
	key, err := uuid.Parse(id)
	if err != nil {
		return fmt.Errorf("key: %w", err)
	}
	_, err = s.db.ExecContext(ctx, "UPDATE orders SET seen = 1 WHERE id = ?", key)
	return err
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.touch(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed") // want `like any other failure.*internaluse/request-parse`
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := uuid.Parse(req.Id); err != nil {
		return nil, status.Error(codes.InvalidArgument, "bad id")
	}
	if err := s.touch(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.touch(ctx, s.newest); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}
