// Command translated has handlers that call a mapper which only reads the kind of an error.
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

type kind int

const (
	other kind = iota
	absent
)

type problem struct {
	kind  kind
	text  string
	cause error
}

func (p *problem) Error() string { return p.text }

var errNoCart = &problem{kind: absent, text: "no such cart"}

func codeOf(k kind) codes.Code {
	if k == absent {
		return codes.NotFound
	}
	return codes.Internal
}

func toStatus(err error) error {
	var p *problem
	if !errors.As(err, &p) {
		return status.Error(codes.Internal, "the server failed")
	}
	return status.Error(codeOf(p.kind), p.text)
}

func check(id string) error {
	if id == "" {
		return &problem{kind: other, text: "id is required"} // want `toStatus turns into Internal.*use InvalidArgument`
	}
	return nil
}

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) getOrder(ctx context.Context, id string) error {
	if err := s.db.QueryRowContext(ctx, "SELECT id FROM orders WHERE id = $1", id).Scan(&id); err != nil {
		return &problem{other, "the store failed", err} // want `sql.ErrNoRows.*use NotFound`
	}
	return nil
}

func (s *server) getCart(ctx context.Context, id string) error {
	if err := s.db.QueryRowContext(ctx, "SELECT id FROM carts WHERE id = $1", id).Scan(&id); err != nil {
		return errNoCart // want `toStatus turns into NotFound.*wrongcode/server-fault`
	}
	return nil
}

func (s *server) count(ctx context.Context) error {
	if err := s.db.QueryRowContext(ctx, "SELECT count(*) FROM orders").Scan(new(int)); err != nil {
		return &problem{other, "the store failed", err}
	}
	return nil
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := check(req.OrderId); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.getOrder(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.getCart(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, _ *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.count(ctx); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{db: &sql.DB{}}) }
