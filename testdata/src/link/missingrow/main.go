// Command missingrow returns plain errors, of which some may be the caller's.
package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"

	"example.com/fixtures/src/shopv1"
)

var (
	db      *pgx.Conn
	balance int64
)

func reserve(ctx context.Context, cents int64) error {
	if cents > balance {
		return errors.New("declined")
	}
	return vacuum(ctx)
}

func userOf(ctx context.Context, password string) (string, error) {
	var id string
	err := db.QueryRow(ctx, "SELECT id FROM users WHERE password = $1", password).Scan(&id)
	return id, err
}

func vacuum(ctx context.Context) error {
	_, err := db.Exec(ctx, "VACUUM")
	return err
}

type byKey struct{ shopv1.UnimplementedShopServer }

func (s *byKey) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var etag string
	if err := db.QueryRow(ctx, "SELECT etag FROM orders WHERE id = $1", req.Id).Scan(&etag); err != nil {
		return nil, err // want `use NotFound for that, and Internal for the server.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

type bySecret struct{ shopv1.UnimplementedShopServer }

func (s *bySecret) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, err := userOf(ctx, req.Password); err != nil {
		return nil, err // want `use Unauthenticated for that, and Internal for the server.*unknownuse/plain-error`
	}
	return &shopv1.LoginResponse{}, nil
}

type inTransaction struct{ shopv1.UnimplementedShopServer }

func (s *inTransaction) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	tx, err := db.Begin(ctx)
	if err == nil {
		_, err = tx.Exec(ctx, "DELETE FROM orders WHERE id = $1", req.Id)
	}
	return &shopv1.DeleteOrderResponse{}, err // want `use Internal.*unless the database has refused a value of the request.*unknownuse/plain-error`
}

type noKey struct{ shopv1.UnimplementedShopServer }

func (s *noKey) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var count int
	if err := db.QueryRow(ctx, "SELECT count(*) FROM orders").Scan(&count); err != nil {
		return nil, err // want `use Internal, or Unavailable for an outage.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

type mixed struct{ shopv1.UnimplementedShopServer }

func (s *mixed) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := reserve(ctx, req.AmountCents); err != nil {
		return nil, err // want `use Internal for that, or Unavailable for an outage, and for any other failure the code of its cause.*unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}

type unmixed struct{ shopv1.UnimplementedShopServer }

func (s *unmixed) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := vacuum(ctx); err != nil {
		return nil, err // want `use Internal, or Unavailable for an outage.*unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}

// A function that adds a row may look for another first.
func addItem(ctx context.Context, order string) error {
	var etag string
	return db.QueryRow(ctx, "SELECT etag FROM orders WHERE id = $1", order).Scan(&etag)
}

// An insert that returns its row has one.
func (s *adding) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var etag string
	err := db.QueryRow(ctx, "INSERT INTO visits VALUES ($1) RETURNING etag", req.Id).Scan(&etag)
	if err != nil {
		return nil, err // want `use Internal, or Unavailable for an outage`
	}
	return &shopv1.Order{}, nil
}

// pgx's sentinel has that of database/sql in its chain.
func (s *adding) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	var etag string
	if err := db.QueryRow(ctx, "SELECT etag FROM orders WHERE id = $1", req.Id).Scan(&etag); errors.Is(err, sql.ErrNoRows) {
		return nil, status.Error(codes.NotFound, "no such order")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// A count always has its row, and the other query may have none.
func (s *adding) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	var count int
	if err := db.QueryRow(ctx, "-- name: Count :one\nSELECT count(*) FROM orders WHERE owner = $1", req.Filter).Scan(&count); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	if err := db.QueryRow(ctx, "SELECT place FROM cursors WHERE id = $1", req.PageToken).Scan(&count); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `does not map pgx.ErrNoRows`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

var orm *gorm.DB

func (s *adding) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	var buyer struct{ Email string }
	if err := orm.Where("email = ?", req.Order.GetCustomerEmail()).First(&buyer).Error; err != nil {
		return nil, err // want `gorm.ErrRecordNotFound.*use NotFound for that`
	}
	var item struct{ Etag string }
	if result := orm.First(&item, "etag = ?", req.Order.GetEtag()); result.Error != nil {
		return nil, result.Error // want `gorm.ErrRecordNotFound.*use NotFound for that`
	}
	return req.Order, nil
}

type adding struct{ shopv1.UnimplementedShopServer }

func (s *adding) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := addItem(ctx, req.OrderId); err != nil {
		return nil, err // want `use NotFound if no row is found`
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &adding{})
	shopv1.RegisterShopServer(grpc.NewServer(), &byKey{})
	shopv1.RegisterShopServer(grpc.NewServer(), &bySecret{})
	shopv1.RegisterShopServer(grpc.NewServer(), &noKey{})
	shopv1.RegisterShopServer(grpc.NewServer(), &mixed{})
	shopv1.RegisterShopServer(grpc.NewServer(), &unmixed{})
}
