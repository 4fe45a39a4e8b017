// Command onekind maps one kind of its error type, which says nothing of the others.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type failure struct{ kind string }

func (f *failure) Error() string { return f.kind }

type server struct {
	shopv1.UnimplementedShopServer
	closed map[string]bool
	broken bool
}

func (s *server) charge(id string) error {
	if s.closed[id] {
		return &failure{"closed"}
	}
	return nil
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	var refusal *failure
	if err := s.charge(req.OrderId); errors.As(err, &refusal) {
		return nil, status.Error(codes.FailedPrecondition, "no")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) load() error {
	if s.broken {
		return &failure{"miswired"}
	}
	return nil
}

func (s *server) GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.load(); err != nil {
		return nil, status.Error(codes.Internal, "failed")
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
