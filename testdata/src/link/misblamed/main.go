// Command misblamed answers every failure of its database with a code that says something else.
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

type server struct {
	shopv1.UnimplementedShopServer
	db    *sql.DB
	users map[string]string
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.db.ExecContext(ctx, "UPDATE orders SET paid = true WHERE id = $1", req.OrderId); err != nil {
		return nil, status.Error(codes.Unimplemented, "could not pay") // want `with Unimplemented like any other.*unless the database has refused a value.*wrongcode/server-fault`
	}
	if _, err := s.db.ExecContext(ctx, "DELETE FROM carts WHERE id = $1", req.OrderId); err != nil {
		return nil, status.Error(codes.PermissionDenied, "could not empty the cart") // want `with PermissionDenied like any other.*wrongcode/server-fault`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) account(name string) (string, error) {
	if account, ok := s.users[name]; ok {
		return account, nil
	}
	return "", status.Errorf(codes.NotFound, "no user %s", name)
}

// Passing NotFound on would tell which users exist.
func (s *server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, err := s.account(req.Username); err != nil {
		return nil, status.Error(codes.Unauthenticated, "wrong user or password")
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *server) void(ctx context.Context, id string) error {
	if id == "" {
		return status.Error(codes.InvalidArgument, "id is required")
	}
	if _, err := s.db.ExecContext(ctx, "DELETE FROM drafts"); err != nil {
		return errors.Join(err)
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.void(ctx, req.Id) // want `use Internal.*the statuses that also leave here must keep their codes`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{db: &sql.DB{}}) }
