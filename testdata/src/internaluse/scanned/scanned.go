// Package scanned checks variables that start as part of the request, and that a scan may overwrite.
package scanned

import (
	"context"
	"database/sql"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

// The scan fills another variable.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	id, etag := req.Id, ""
	columns := []any{&etag}
	if err := s.db.QueryRowContext(ctx, "SELECT etag FROM drafts").Scan(columns...); err != nil {
		return nil, status.Error(codes.Internal, "the query failed")
	}
	if id == "" {
		return nil, status.Error(codes.Internal, "blank id") // want `internaluse/request-check`
	}
	return &shopv1.Order{Id: id, Etag: etag}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	id := req.OrderId
	columns := []any{&id}
	if err := s.db.QueryRowContext(ctx, "SELECT id FROM drafts").Scan(columns...); err != nil {
		return nil, status.Error(codes.Internal, "the query failed")
	}
	if id == "" {
		return nil, status.Error(codes.Internal, "blank id")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	id := req.Id
	var columns []any
	columns = append(columns, &id)
	if err := s.db.QueryRowContext(ctx, "SELECT id FROM drafts").Scan(columns...); err != nil {
		return nil, status.Error(codes.Internal, "the query failed")
	}
	if id == "" {
		return nil, status.Error(codes.Internal, "blank id")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
