// Command lastsentinel translates every error of its database to one sentinel, and names its kinds after an enum.
package main

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/code"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNotFound = errors.New("the order is not found")

func translate(err error) error {
	if err == nil {
		return nil
	}
	return errNotFound
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) find(ctx context.Context, id string) error {
	return translate(s.db.QueryRowContext(ctx, "SELECT total FROM orders WHERE id = ?", id).Scan(new(int))) // want `the server's own failure.*wrongcode/server-fault`
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.find(ctx, req.Id); errors.Is(err, errNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.Order{}, nil
}

type reasoned struct{ reason, text string }

func (e *reasoned) Error() string { return e.text }

func isInvalid(err error) bool {
	var found *reasoned
	return errors.As(err, &found) && found.reason == code.Code_INVALID_ARGUMENT.String()
}

func (s *server) count(ctx context.Context, id string) error {
	if id == "" {
		return &reasoned{code.Code_INVALID_ARGUMENT.String(), "id is required"}
	}
	if _, err := s.db.ExecContext(ctx, "UPDATE totals SET n = n + 1"); err != nil {
		return &reasoned{code.Code_INTERNAL.String(), "the count failed"}
	}
	return nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.count(ctx, req.OrderId); isInvalid(err) {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	} else if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

// What this makes of a reason is not followed.
func byLowerCase(err error) error {
	if found := new(reasoned); errors.As(err, &found) && strings.ToLower(found.reason) == "invalid_argument" {
		return status.Error(codes.InvalidArgument, found.text)
	}
	return err
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	err := s.count(ctx, req.Id)
	if mapped := byLowerCase(err); err == nil || mapped != err {
		return &shopv1.DeleteOrderResponse{}, mapped
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
