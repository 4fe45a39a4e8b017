// Command outages blames its callers for failures of its own.
package main

import (
	"context"
	"database/sql"
	"errors"
	"net/http"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db    *sql.DB
	files map[string]*file
}

func (s *server) exists(id string) bool {
	return s.db.QueryRow("SELECT 1 FROM bins WHERE id = $1", id).Scan(new(int)) == nil
}

// isListed lets the call go on while the database is away.
func (s *server) isListed(id string) bool {
	return !errors.Is(s.db.QueryRow("SELECT 1 FROM bins WHERE id = $1", id).Scan(new(int)), sql.ErrNoRows)
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if !s.exists(req.Id) {
		return nil, status.Error(codes.NotFound, "no such bin") // want `exists is false for any error.*wrongcode/server-fault`
	}
	if !s.isListed(req.Etag) {
		return nil, status.Error(codes.NotFound, "no such bin")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func post(ctx context.Context, url, body string) error {
	call, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body))
	if err != nil {
		return err
	}
	reply, err := http.DefaultClient.Do(call)
	if err != nil {
		return err
	}
	return reply.Body.Close()
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := post(ctx, "http://bank/pay", req.OrderId); err != nil {
		return nil, status.Error(codes.InvalidArgument, "the bank refuses") // want `http.Client.Do.*wrongcode/server-fault`
	}
	return &shopv1.PayResponse{}, nil
}

// ListOrders calls an address that the caller has given.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := post(ctx, req.Filter, ""); err != nil {
		return nil, status.Error(codes.InvalidArgument, "the hook does not answer")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

type file struct{ size int }

func (f file) isThere() bool { return f.size > 0 }

func (f *file) create() error {
	if f.isThere() {
		return errors.New("already exists")
	}
	f.size++
	return nil
}

// CreateOrder has ruled out the one error of create.
func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	f := s.files[req.Order.Id]
	if f.isThere() {
		return nil, status.Error(codes.AlreadyExists, "the file is there")
	}
	if err := f.create(); err != nil {
		return nil, status.Error(codes.Internal, "the file was not made")
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
