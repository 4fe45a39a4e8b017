// Command houserules refuses requests by the rules of its business.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errSKU = errors.New("that sku already exists")

type server struct {
	shopv1.UnimplementedShopServer
	balances map[string]int64
	skus     map[string]int
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.balances[req.OrderId] < req.AmountCents {
		return nil, status.Error(codes.Internal, "insufficient funds") // want `use FailedPrecondition.*wrongcode/precondition`
	}
	return &shopv1.PayResponse{}, nil
}

// DeleteOrder has a code that some projects choose for this.
func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if s.balances[req.Id] < 0 {
		return nil, status.Error(codes.InvalidArgument, "insufficient funds")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) add(sku string) error {
	if s.skus[sku] > 0 {
		return errSKU
	}
	s.skus[sku]++
	return nil
}

func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.add(req.Order.Id); errors.Is(err, errSKU) {
		return nil, status.Error(codes.Internal, "no") // want `use AlreadyExists.*wrongcode/already-exists`
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
