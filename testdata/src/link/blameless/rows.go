package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func convert(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return orderdb.ErrNotFound
	}
	return err
}

type rows struct{ shopv1.UnimplementedShopServer }

func (s *rows) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var owner string
	err := db.SQL.QueryRowContext(ctx, "SELECT owner FROM orders WHERE id = ?", req.Id).Scan(&owner)
	if err := convert(err); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `NotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *rows) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	_, err := db.SQL.ExecContext(ctx, "DELETE FROM orders WHERE id = ?", req.Id)
	if err := convert(err); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *rows) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	found, err := db.SQL.QueryContext(ctx, "SELECT total FROM orders WHERE id = ?", req.OrderId)
	if err := convert(err); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	defer found.Close()
	return &shopv1.PayResponse{}, nil
}
