// Package cleared has failures that become nil on one path.
package cleared

import (
	"context"
	"database/sql"
	"errors"
	"log"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type cleaning struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	tx     *sql.Tx
	refuse func(string) error
	rows   *sql.Rows
	dirty  bool
}

func (s *cleaning) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	if err != nil {
		if s.dirty {
			if err = s.db.Vacuum(ctx); err != nil {
				return nil, status.Error(codes.Internal, "vacuum failed")
			}
		}
		return nil, err // want `Vacuum.*okerror/cleared-error`
	}
	return &shopv1.Order{}, nil
}

func (s *cleaning) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.db.Insert(ctx, req.OrderId); err != nil {
		return nil, s.tx.Rollback() // want `Rollback.*okerror/cleared-error`
	}
	return &shopv1.PayResponse{}, nil
}

// A deferred call keeps the error in a variable.
func (s *cleaning) Login(ctx context.Context, req *shopv1.LoginRequest) (resp *shopv1.LoginResponse, err error) {
	defer func() { log.Print(err) }()
	if err = s.db.Insert(ctx, req.Username); err != nil {
		if s.dirty {
			err = s.tx.Rollback()
		}
		return nil, err // want `okerror/cleared-error`
	}
	return &shopv1.LoginResponse{}, nil
}

// The clean-up has a variable of its own, and the other call only builds an error.
func (s *cleaning) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.db.Insert(ctx, req.GetOrder().GetId()); err != nil {
		if err := s.tx.Rollback(); err != nil {
			return nil, err
		}
		return nil, err
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, s.refuse("vacuum")
	}
	if s.rows.Err() != nil {
		return nil, s.rows.Err()
	}
	return req.Order, nil
}

// The failure is a harmless one.
func (s *cleaning) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		if errors.Is(err, orderdb.ErrNotFound) {
			err = s.tx.Commit()
		}
		return nil, err
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The second call is another way to the answer.
func (s *cleaning) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := s.db.Find(ctx, req.Filter); err != nil {
		if row, err := s.db.Find(ctx, req.PageToken); err != nil || row.Owner == "" {
			return nil, err // want `nil when the rest of the condition holds.*okerror/nil-error`
		}
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// With no response to miss, the second call may be another attempt.
func (s *cleaning) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := s.db.Vacuum(stream.Context()); err != nil {
		return s.db.SQL.Ping()
	}
	return nil
}

type waiting struct {
	shopv1.UnimplementedShopServer
	life   context.Context
	orders chan *shopv1.Order
}

func (s *waiting) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	select {
	case order := <-s.orders:
		return order, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.life.Done():
		return nil, ctx.Err() // want `okerror/cleared-error`
	}
}

func (s *waiting) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	short, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	select {
	case order := <-s.orders:
		return order, nil
	case <-short.Done():
		return nil, status.FromContextError(ctx.Err()).Err() // want `okerror/cleared-error`
	}
}

// A context ends with its parent.
func (s *waiting) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	short, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	select {
	case <-s.orders:
		return &shopv1.PayResponse{}, nil
	case <-ctx.Done():
		return nil, short.Err()
	case <-s.life.Done():
		return nil, s.life.Err()
	}
}

func (s *waiting) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	select {
	case <-stream.Context().Done():
		return stream.Context().Err()
	case <-s.life.Done():
		return stream.Context().Err() // want `okerror/cleared-error`
	}
}
