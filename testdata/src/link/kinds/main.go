// Command kinds has an error type with an HTTP status in it, and a mapper that one handler forgets.
package main

import (
	"context"
	"database/sql"
	"errors"
	"net/http"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type problem struct {
	status int
	text   string
}

func (p *problem) Error() string { return p.text }

func toStatus(err error) error {
	var own *problem
	if errors.As(err, &own) {
		switch own.status {
		case http.StatusInsufficientStorage:
			return status.Error(codes.ResourceExhausted, own.text)
		case http.StatusNotFound:
			return status.Error(codes.NotFound, own.text)
		}
	}
	return status.Error(codes.Internal, "internal error")
}

type server struct {
	shopv1.UnimplementedShopServer
	db   *sql.DB
	free int64
}

func (s *server) reserve(size int64) error {
	if size > s.free {
		return &problem{http.StatusInsufficientStorage, "refus 1"}
	}
	_, err := s.db.Exec("UPDATE disks SET used = used + 1")
	return err
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.reserve(req.AmountCents); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.reserve(int64(len(req.Order.Metadata))); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `use ResourceExhausted, as the project does at main.go:29`
	}
	return req.Order, nil
}

func (s *server) find(ctx context.Context, id string) error {
	if err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = $1", id).Scan(&id); err != nil {
		return &problem{http.StatusNotFound, "refus 2"} // want `the server's own failure.*turns into NotFound.*wrongcode/server-fault`
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.find(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := check(req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The mapper's code for the kind does not speak for the choice of that kind.
func check(id string) error {
	if id == "" {
		return &problem{http.StatusNotFound, "refus 3"} // want `a request with no id.*turns into NotFound.*wrongcode/bad-request`
	}
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
