// Command mysqlkeys writes to MySQL, which enforces unique keys but converts any text to a number.
package main

import (
	"context"
	"database/sql"
	"fmt"

	_ "github.com/go-sql-driver/mysql"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

const table = "crates"

var relabel = fmt.Sprintf("UPDATE %s SET label = ? WHERE id = ?", table)

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	insert, err := s.db.PrepareContext(ctx, "INSERT INTO `crates` (`label`) VALUES (?)")
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if _, err := insert.ExecContext(ctx, req.Order.CustomerEmail); err != nil {
		return nil, status.Error(codes.Unavailable, "the store failed") // want `unique key crates\(label\).*see Unavailable.*use AlreadyExists.*wrongcode/constraint`
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.ExecContext(ctx, "DELETE FROM crates WHERE id = ?", req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if _, err := s.db.ExecContext(ctx, "INSERT INTO crates (label) VALUES (?) ON DUPLICATE KEY UPDATE seen = 1", req.Etag); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, err := s.db.ExecContext(ctx, relabel, req.Username, 1); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `unique key crates\(label\).*wrongcode/constraint`
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *server) exec(ctx context.Context, query string, args ...any) error {
	_, err := s.db.ExecContext(ctx, query, args...)
	return err
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.exec(ctx, relabel, "paid", req.AmountCents); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if err := s.exec(ctx, "INSERT INTO crates (label) VALUES (?)", req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `unique key crates\(label\).*wrongcode/constraint`
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
