// Package drivercodes tells a database's failures apart by their numbers.
package drivercodes

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type postgres struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *postgres) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.ExecContext(ctx, "INSERT INTO orders (id) VALUES ($1)", req.Order.Id)
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) && refusal.Code == "23505" {
		return nil, status.Error(codes.Internal, "not saved") // want `AlreadyExists.*wrongcode/already-exists`
	}
	if errors.As(err, &refusal) && refusal.Code == "42P01" { // no such table
		return nil, status.Error(codes.Internal, "not saved")
	}
	return req.Order, err
}

// serverError has the shape of the MySQL driver's error.
type serverError struct{ Number uint16 }

func (*serverError) Error() string { return "mysql" }

type table interface {
	Insert(ctx context.Context, id string) error
}

type mysql struct {
	shopv1.UnimplementedShopServer
	orders, payments table
}

func (s *mysql) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := s.orders.Insert(ctx, req.Order.Id)
	var refusal *serverError
	if errors.As(err, &refusal) {
		switch refusal.Number {
		case 1062:
			return nil, status.Error(codes.Internal, "not saved") // want `AlreadyExists.*wrongcode/already-exists`
		case 1146: // no such table
			return nil, status.Error(codes.Internal, "not saved")
		}
	}
	return req.Order, err
}

func (s *mysql) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	err := s.payments.Insert(ctx, req.OrderId)
	var refusal *serverError
	if errors.As(err, &refusal) && refusal.Number == 1062 {
		return nil, status.Error(codes.AlreadyExists, "not saved")
	}
	return &shopv1.PayResponse{}, err
}
