// Command wrappertypes wraps its errors in a type of its own, which says no more than fmt.Errorf does.
package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type traced struct {
	text  string
	cause error
	stack []uintptr
}

func (e *traced) Error() string { return e.text }
func (e *traced) Unwrap() error { return e.cause }

func fail(text string) error { return &traced{text: text, stack: make([]uintptr, 8)} }

func wrap(err error, text string) error {
	if err == nil {
		return nil
	}
	return &traced{text: text, cause: err, stack: make([]uintptr, 8)}
}

// notFoundError wraps too, but its name says why.
type notFoundError struct{ cause error }

func (e notFoundError) Error() string { return "gone" }
func (e notFoundError) Unwrap() error { return e.cause }

var errNotFound = fail("the order is not found")

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	orders map[string]bool
}

func (s *server) charge(ctx context.Context, id string) error {
	if id == "" {
		return wrap(fail("the order's id is required"), "check the order")
	}
	_, err := s.db.ExecContext(ctx, "UPDATE totals SET n = n + 1")
	return wrap(err, "count the payment")
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.charge(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the payment failed") // want `a request with no order_id.*internaluse/request-check`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) find(ctx context.Context, id string) error {
	err := s.db.QueryRowContext(ctx, "SELECT total FROM orders WHERE id = ?", id).Scan(new(int))
	if errors.Is(err, sql.ErrNoRows) {
		return wrap(errNotFound, "find the order")
	}
	return wrap(err, "find the order")
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := wrap(s.find(ctx, req.Id), "get the order"); err != nil {
		return nil, status.Error(codes.Internal, "the lookup failed") // want `does not map wrappertypes.errNotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.find(ctx, req.GetOrder().GetId()); err != nil && !errors.Is(err, errNotFound) {
		return nil, wrap(status.Error(codes.Internal, "the lookup failed"), "create the order")
	}
	return &shopv1.Order{}, nil
}

func (s *server) remove(id string) error {
	if !s.orders[id] {
		return notFoundError{errors.New("nothing there")}
	}
	return nil
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.remove(req.Id) // want `a missing entity \(wrappertypes.notFoundError\).*unknownuse/plain-error`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
