// Command fixedanswer answers every failure through a helper that is given none of them.
package main

import (
	"context"
	"errors"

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

func internal(text string) error { return status.Error(codes.Internal, text) }

func (s *server) find(ctx context.Context, id string) error {
	if err := s.db.Vacuum(ctx); err != nil {
		return err
	}
	_, err := s.db.Find(ctx, id)
	return err
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.find(ctx, req.Id); err != nil {
		return nil, internal("the lookup failed") // want `does not map orderdb.ErrNotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func (s *server) charge(ctx context.Context, id string) error {
	if id == "" {
		return errors.New("id is required")
	}
	return s.db.Vacuum(ctx)
}

// The advice is for the bad request alone, and not for the database's failure too.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.charge(ctx, req.OrderId); err != nil {
		return nil, internal("the payment failed") // want `give that one InvalidArgument.*internaluse/request-check`
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
