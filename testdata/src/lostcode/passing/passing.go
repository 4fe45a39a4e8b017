// Package passing has helpers that take a code, of which one lets statuses through.
package passing

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func orCode(code codes.Code, err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Error(code, err.Error())
}

func withCode(code codes.Code, err error) error { return status.Error(code, err.Error()) }

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) tidy(ctx context.Context, id string) error {
	if id == "" {
		return status.Error(codes.InvalidArgument, "id is required")
	}
	return s.db.Vacuum(ctx)
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.tidy(ctx, req.Id); err != nil {
		return nil, orCode(codes.Internal, err)
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.tidy(ctx, req.Id); err != nil {
		return nil, withCode(codes.Internal, err) // want `lostcode/overwritten`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
