// Command worded gives the words of its failures indirectly: in a sentinel, or in an option of a constructor.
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

type option func(*string)

func withMessage(text string) option { return func(message *string) { *message = text } }

func invalid(options ...option) error {
	var message string
	for _, apply := range options {
		apply(&message)
	}
	return status.Error(codes.InvalidArgument, message)
}

var (
	errGone      = errors.New("order not found")
	isConstraint func(error) bool
)

func breaksConstraint(err error) bool { return isConstraint(err) }

type server struct {
	shopv1.UnimplementedShopServer
	db     *sql.DB
	orders map[string]*shopv1.Order
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.orders[req.OrderId].GetEtag() == req.OrderId {
		return nil, status.Error(codes.AlreadyExists, errGone.Error()) // want `use NotFound.*wrongcode/not-found`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.ExecContext(ctx, "INSERT INTO orders (id) VALUES ($1)", req.Order.Id); err != nil {
		if breaksConstraint(err) {
			return nil, invalid(withMessage("the order already exists")) // want `use AlreadyExists.*wrongcode/already-exists`
		}
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id); err != nil {
		if breaksConstraint(err) {
			return nil, invalid(withMessage("the order is in use")) // want `use FailedPrecondition.*wrongcode/precondition`
		}
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The statement gives its row whatever the subquery finds.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	const query = "INSERT INTO visits (name, n) VALUES ($1, (SELECT count(*) FROM visits WHERE name = $1)) RETURNING token"
	var token string
	err := s.db.QueryRowContext(ctx, query, req.Username).Scan(&token)
	return &shopv1.LoginResponse{Token: token}, err // want `use Internal, or Unavailable for an outage`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
