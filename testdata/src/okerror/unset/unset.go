// Package unset answers one failure with another error, which is nil.
package unset

import (
	"context"
	"log"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func toStatus(err error) error {
	if err == nil {
		return nil
	}
	return status.Error(codes.Internal, "the server failed")
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, toStatus(err)
	}
	if tidyErr := s.db.Vacuum(ctx); tidyErr != nil {
		return nil, toStatus(err) // want `okerror/nil-error`
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (resp *shopv1.PayResponse, err error) {
	if tidyErr := s.db.Vacuum(ctx); tidyErr != nil {
		return nil, err // want `okerror/nil-error`
	}
	return &shopv1.PayResponse{}, err
}

func (s *server) tidy(ctx context.Context) error {
	err := s.db.Vacuum(ctx)
	if err != nil {
		return err
	}
	if insertErr := s.db.Insert(ctx, "marker"); insertErr != nil {
		return err
	}
	return nil
}

func (s *server) tidyOrLog(ctx context.Context) {
	if err := s.tidy(ctx); err != nil {
		log.Print(err)
	}
}

// What tidy returns has no way to the client.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	s.tidyOrLog(ctx)
	return &shopv1.LoginResponse{}, nil
}
