package main

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type builder interface {
	ToSQL() (string, []any, error)
}

type byID string

func (id byID) ToSQL() (string, []any, error) {
	return "SELECT owner FROM orders WHERE id = ?", []any{string(id)}, nil
}

type byEmail string

func (email byEmail) ToSQL() (string, []any, error) {
	return "SELECT owner FROM orders WHERE email = ?", []any{string(email)}, nil
}

func findOwner(ctx context.Context, query builder) error {
	text, args, err := query.ToSQL()
	if err != nil {
		return err
	}
	var owner string
	return db.SQL.QueryRowContext(ctx, text, args...).Scan(&owner)
}

type built struct{ shopv1.UnimplementedShopServer }

func (s *built) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := findOwner(ctx, byID(req.Id)); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `NotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *built) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := findOwner(ctx, byEmail("house@example.com")); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}
