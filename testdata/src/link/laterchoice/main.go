// Command laterchoice settles on a code some way after the failure: past a default, or in a helper that also logs.
package main

import (
	"context"
	"errors"
	"log"

	"example.com/fixtures/src/support/orderdb"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

// The default does not answer the error for which it is replaced.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		answer := status.New(codes.Internal, "the lookup failed")
		if errors.Is(err, orderdb.ErrNotFound) {
			answer = status.New(codes.NotFound, "no such order")
		}
		return nil, answer.Err()
	}
	return &shopv1.Order{}, nil
}

func fail(code codes.Code, err error) error {
	if code == codes.Internal {
		log.Print(err)
		return status.Error(code, "internal error")
	}
	return status.Error(code, err.Error())
}

// The helper's test of its code picks out no error.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.db.Find(ctx, req.OrderId); err != nil {
		return nil, fail(codes.NotFound, err) // want `own failure .*with NotFound.*wrongcode/`
	}
	return &shopv1.PayResponse{}, nil
}

// The first return sets the named result, on a way that does not lead to the test.
func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (order *shopv1.Order, err error) {
	defer func() { log.Print(err) }()
	err = s.db.Vacuum(ctx)
	if errors.Is(err, context.Canceled) {
		return nil, status.Error(codes.Canceled, "canceled")
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, status.Error(codes.DeadlineExceeded, "too slow")
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
