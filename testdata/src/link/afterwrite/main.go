// Command afterwrite meets missing and duplicate entities before and after it has done what the caller asked.
package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errDuplicateEntry = errors.New("the entry is there")
	ErrConflict       = errors.New("the receipt is taken")
	errNotFound       = errors.New("no such order")
)

type store struct{ db *sql.DB }

func (s store) CreateOrder(ctx context.Context, id string) error {
	_, err := s.db.ExecContext(ctx, "INSERT INTO orders (id) VALUES ($1)", id)
	return err
}

func (s store) CreateEntry(ctx context.Context, about string) error {
	_, err := s.db.ExecContext(ctx, "INSERT INTO journal (about) VALUES ($1)", about)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == "23505" {
		return errDuplicateEntry
	}
	return err
}

func (s store) UpdateReceipt(ctx context.Context, id string) error {
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET receipt = $1 WHERE id = $1", id)
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) && refusal.Code == "23505" {
		return ErrConflict
	}
	return err
}

func (s store) DeleteItems(ctx context.Context, id string) error {
	_, err := s.db.ExecContext(ctx, "DELETE FROM items WHERE order_id = $1", id)
	return err
}

func (s store) DeleteOrder(ctx context.Context, id string) error {
	err := s.db.QueryRowContext(ctx, "DELETE FROM orders WHERE id = $1 RETURNING id", id).Scan(&id)
	if errors.Is(err, sql.ErrNoRows) {
		return errNotFound
	}
	return err
}

type server struct {
	shopv1.UnimplementedShopServer
	store store
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.store.CreateEntry(ctx, req.Order.Etag); err != nil {
		return nil, status.Error(codes.Internal, "no entry") // want `errDuplicateEntry.*use AlreadyExists.*wrongcode/unmapped`
	}
	if err := s.store.CreateOrder(ctx, req.Order.Id); err != nil {
		return nil, status.Error(codes.Internal, "no order")
	}
	return req.Order, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.store.CreateOrder(ctx, req.Username); err != nil {
		return nil, status.Error(codes.Internal, "no order")
	}
	if err := s.store.CreateEntry(ctx, req.Username); err != nil {
		return nil, status.Error(codes.Internal, "no entry")
	}
	return &shopv1.LoginResponse{}, nil
}

// An update can meet a duplicate too, and the driver's code says more than the sentinel's name.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.store.UpdateReceipt(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "no receipt") // want `a duplicate.*use AlreadyExists.*wrongcode/unmapped`
	}
	var amount pgtype.Numeric
	if err := amount.Scan(req.OrderId); err != nil { // it only parses
		return nil, status.Error(codes.InvalidArgument, "no amount")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.store.DeleteItems(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the items are there")
	}
	if err := s.store.DeleteOrder(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the order is there") // want `errNotFound.*use NotFound.*wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// That the shop is there says nothing of the order.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	var name string
	switch err := s.store.db.QueryRowContext(ctx, "SELECT name FROM shops WHERE id = $1", req.Filter).Scan(&name); {
	case errors.Is(err, sql.ErrNoRows):
		return nil, status.Error(codes.NotFound, "no such shop")
	case err != nil:
		return nil, status.Error(codes.Internal, "no shop")
	}
	if err := s.store.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = $1", req.PageToken).Scan(&name); err != nil {
		return nil, status.Error(codes.Internal, "no order") // want `sql.ErrNoRows.*use NotFound`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s store) Forget(ctx context.Context, id string) error {
	result, err := s.db.ExecContext(ctx, "DELETE FROM visits WHERE order_id = $1", id)
	if err != nil {
		return err
	}
	if count, _ := result.RowsAffected(); count == 0 {
		return errors.New("visit not found")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.store.Forget(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "still there") // want `a missing entity.*use NotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
