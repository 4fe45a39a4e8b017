// Command records refuses calls by what a stored record holds, in words that say nothing.
package main

import (
	"context"
	"database/sql"
	"errors"
	"os/exec"

	"github.com/jackc/pgx/v5"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errForbidden = errors.New("forbidden")

type account struct{ owner string }

type server struct {
	shopv1.UnimplementedShopServer
	db   *sql.DB
	conn *pgx.Conn
}

func (s *server) getAccount(ctx context.Context, id string) (*account, error) {
	var a account
	err := s.db.QueryRowContext(ctx, "SELECT owner FROM accounts WHERE id = $1", id).Scan(&a.owner)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return &a, err
}

func (s *server) inTransaction(ctx context.Context, work func() error) error {
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	return tx.Commit()
}

func (s *server) authorize(ctx context.Context, id string) error {
	a, err := s.getAccount(ctx, id)
	if err == nil && a != nil && a.owner != "shop" {
		return errForbidden
	}
	return err
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	rows, _ := s.conn.Query(ctx, "SELECT total FROM carts WHERE id = $1", req.OrderId)
	if _, err := pgx.CollectOneRow(rows, pgx.RowTo[int]); err != nil {
		return nil, status.Error(codes.Internal, "E17") // want `pgx.ErrNoRows.*use NotFound`
	}
	a, err := s.getAccount(ctx, req.OrderId)
	if err != nil || a == nil {
		return nil, status.Error(codes.NotFound, "no such account") // want `wrongcode/server-fault`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	result, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id)
	if err != nil {
		return nil, status.Error(codes.Internal, "E20")
	}
	if count, _ := result.RowsAffected(); count == 0 {
		return nil, status.Error(codes.Internal, "E21") // want `use NotFound`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.inTransaction(ctx, func() error { return s.authorize(ctx, req.Id) }); err != nil {
		return nil, status.Error(codes.Internal, "E22") // want `errForbidden.*use PermissionDenied`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := exec.Command("orders", req.Filter).Run(); err != nil {
		return nil, err // want `unless the command has refused`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{db: &sql.DB{}}) }
