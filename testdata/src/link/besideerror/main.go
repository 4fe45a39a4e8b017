// Command besideerror has helpers that return a code beside their error.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) load(ctx context.Context, id string) (*orderdb.Row, codes.Code, error) {
	row, err := s.db.Find(ctx, id)
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, codes.NotFound, err
	}
	if err != nil {
		return nil, codes.Internal, err
	}
	return row, codes.OK, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, code, err := s.load(ctx, req.Id)
	if err != nil {
		return nil, status.Error(code, err.Error())
	}
	return &shopv1.Order{Id: row.ID}, nil
}

// verdict's code means nothing when there is an error.
func (s *server) verdict(ctx context.Context) (string, codes.Code, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return "", codes.Unknown, err
	}
	return "the till is closed", codes.FailedPrecondition, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	reason, code, err := s.verdict(ctx)
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return nil, status.Error(code, reason)
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
