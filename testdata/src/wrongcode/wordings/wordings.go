// Package wordings has names and texts that sound like another cause than they have.
package wordings

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNameInUse = errors.New("name in use")

type server struct {
	shopv1.UnimplementedShopServer
	db    *sql.DB
	names map[string]bool
	realm string
}

type account struct{ Name, Password string }

func (s *server) account(req *shopv1.LoginRequest) account {
	return account{s.realm + req.Username, req.Password}
}

func (s *server) claim(name string) error {
	if s.names[name] {
		return errNameInUse
	}
	return nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.claim(req.Order.Id); errors.Is(err, errNameInUse) {
		return nil, status.Error(codes.AlreadyExists, "pick another name")
	}
	if err := s.claim(req.Order.CustomerEmail); errors.Is(err, errNameInUse) {
		return nil, status.Error(codes.Internal, "pick another name") // want `wrongcode/already-exists`
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = ?", req.Id); err != nil {
		if strings.Contains(err.Error(), "no such table") {
			return nil, status.Error(codes.Internal, "run the migrations")
		}
		if strings.Contains(err.Error(), "no such order") {
			return nil, status.Error(codes.Internal, "cannot delete") // want `wrongcode/not-found`
		}
		return nil, status.Error(codes.Internal, "cannot delete")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if account := s.account(req); account.Password == "" {
		return nil, status.Error(codes.InvalidArgument, "missing credentials")
	}
	if !s.names[req.Username] {
		return nil, status.Error(codes.InvalidArgument, "invalid credentials") // want `wrongcode/unauthenticated`
	}
	return &shopv1.LoginResponse{}, nil
}
