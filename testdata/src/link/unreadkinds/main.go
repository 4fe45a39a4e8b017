// Command unreadkinds picks its codes in ways that are not followed. All of them are right, and none is reported.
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
	db *sql.DB
}

type kinded struct {
	kind int
	text string
}

func (e *kinded) Error() string { return e.text }

type registry struct{ codes map[int]codes.Code }

func (r *registry) add(kind int, code codes.Code) { r.codes[kind] = code }

var kinds = &registry{codes: map[int]codes.Code{0: codes.Internal}}

func init() { kinds.add(41, codes.InvalidArgument) }

func (s *server) count(ctx context.Context, id string) error {
	if id == "" {
		return &kinded{41, "id is required"}
	}
	if _, err := s.db.ExecContext(ctx, "UPDATE totals SET n = n + 1"); err != nil {
		return &kinded{51, "the count failed"}
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if found := new(kinded); errors.As(s.count(ctx, req.Id), &found) {
		if code, ok := kinds.codes[found.kind]; ok {
			return nil, status.Error(code, found.text)
		}
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.Order{}, nil
}

func bySum(err error) error {
	if found := new(kinded); errors.As(err, &found) && found.kind+9 == 50 {
		return status.Error(codes.InvalidArgument, found.text)
	}
	return status.Error(codes.Internal, "the server failed")
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.count(ctx, req.OrderId); err != nil {
		return nil, bySum(err)
	}
	return &shopv1.PayResponse{}, nil
}

type (
	invalid struct{}
	broken  struct{}
)

type tagged[T invalid | broken] struct{ text string }

func (e *tagged[T]) Error() string { return e.text }

func (s *server) reset(ctx context.Context) error {
	if _, err := s.db.ExecContext(ctx, "UPDATE totals SET n = 0"); err != nil {
		return &tagged[broken]{"the reset failed"}
	}
	return nil
}

func byInstance(err error) error {
	if errors.As(err, new(*tagged[invalid])) {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	return status.Error(codes.Internal, "the server failed")
}

func (s *server) DeleteOrder(ctx context.Context, _ *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.reset(ctx); err != nil {
		return nil, byInstance(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
