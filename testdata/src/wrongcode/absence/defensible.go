package absence

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type readsBack struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

// The handler has just written what is missing.
func (s *readsBack) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Insert(ctx, req.GetOrder().GetId()); errors.Is(err, orderdb.ErrAlreadyExists) {
		return nil, status.Error(codes.AlreadyExists, "the order exists")
	}
	if _, err := s.db.Find(ctx, req.GetOrder().GetId()); errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.Internal, "the new order vanished")
	}
	return req.Order, nil
}

type repeats struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	owners map[string]string
}

// A repeat is forgiven. Internal is for what the further check finds.
func (s *repeats) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := s.db.Insert(ctx, req.GetOrder().GetId())
	if errors.Is(err, orderdb.ErrAlreadyExists) {
		if s.owners[req.GetOrder().GetId()] == "" {
			return nil, status.Error(codes.Internal, "the owner index is behind")
		}
	}
	return req.Order, nil
}

func (s *repeats) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Insert(ctx, req.OrderId); errors.Is(err, orderdb.ErrAlreadyExists) {
		if s.owners[req.OrderId] != "" {
			return &shopv1.PayResponse{Success: true}, nil
		}
		return nil, status.Errorf(codes.Internal, "the owner index is behind: %v", err)
	}
	return &shopv1.PayResponse{Success: true}, nil
}

type refers struct {
	shopv1.UnimplementedShopServer
	products map[string]int32
}

func (s *refers) checkProduct(sku string) error {
	if _, ok := s.products[sku]; !ok {
		return status.Errorf(codes.InvalidArgument, "product %s not found", sku)
	}
	return nil
}

// The call is about the order, so a product that is not there is a bad argument.
func (s *refers) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	for _, item := range req.GetOrder().GetItems() {
		if err := s.checkProduct(item.Sku); err != nil {
			return nil, err
		}
	}
	return req.Order, nil
}

// accounts passes every call's error through one mapper.
type accounts struct{ db *sql.DB }

func fromDriver(err error) error {
	if errors.Is(err, gorm.ErrDuplicatedKey) {
		return orderdb.ErrAlreadyExists
	}
	return err
}

func (a accounts) GetCredit(ctx context.Context, email string) (credit int, err error) {
	err = a.db.QueryRowContext(ctx, "SELECT credit FROM accounts WHERE email = ?", email).Scan(&credit)
	return credit, fromDriver(err)
}

func (a accounts) AddOrder(ctx context.Context, id string) error {
	_, err := a.db.ExecContext(ctx, "INSERT INTO orders (id) VALUES (?)", id)
	return fromDriver(err)
}

type credits struct {
	shopv1.UnimplementedShopServer
	accounts accounts
}

// Only the call that adds something can meet a duplicate.
func (s *credits) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.accounts.GetCredit(ctx, req.GetOrder().GetCustomerEmail()); err != nil {
		return nil, status.Error(codes.Internal, "credit check failed")
	}
	if err := s.accounts.AddOrder(ctx, req.GetOrder().GetId()); err != nil {
		return nil, status.Error(codes.Internal, "insert failed") // want `AlreadyExists.*wrongcode/unmapped`
	}
	return req.Order, nil
}
