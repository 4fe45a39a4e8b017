// Command sqlerrors answers the errors of a database with one code.
package main

import (
	"context"
	"database/sql"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var db *sql.DB

type blaming struct{ shopv1.UnimplementedShopServer }

func (s *blaming) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id); err != nil {
		return nil, status.Error(codes.FailedPrecondition, "cannot delete the order") // want `wrongcode/server-fault`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

type owning struct{ shopv1.UnimplementedShopServer }

func (s *owning) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func insertReceipt(ctx context.Context, order string) (id string, err error) {
	err = db.QueryRowContext(ctx, "INSERT INTO receipts (order_id) VALUES ($1) RETURNING id", order).Scan(&id)
	return id, err
}

func findReceipt(ctx context.Context, order string) (id string, err error) {
	err = db.QueryRowContext(ctx, "SELECT id FROM receipts WHERE order_id = $1", order).Scan(&id)
	return id, err
}

type inserting struct{ shopv1.UnimplementedShopServer }

func (s *inserting) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	id, err := insertReceipt(ctx, req.OrderId)
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{Receipt: id}, nil
}

type finding struct{ shopv1.UnimplementedShopServer }

func (s *finding) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	id, err := findReceipt(ctx, req.OrderId)
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `ErrNoRows.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{Receipt: id}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &blaming{})
	shopv1.RegisterShopServer(grpc.NewServer(), &owning{})
	shopv1.RegisterShopServer(grpc.NewServer(), &inserting{})
	shopv1.RegisterShopServer(grpc.NewServer(), &finding{})
}
