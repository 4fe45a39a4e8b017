// Package hidedenied is checked with the policy that what a caller may not see is PermissionDenied.
package hidedenied

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var errPermissionDenied = errors.New("permission denied")

type server struct {
	shopv1.UnimplementedShopServer
	db   *orderdb.DB
	user string
}

func (s *server) authorize(row *orderdb.Row) error {
	if row.Owner != s.user {
		return errPermissionDenied
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, err
	}
	if err := s.authorize(row); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.PermissionDenied, "refused")
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	row, err := s.db.Find(ctx, req.Id)
	if err != nil {
		return nil, err
	}
	if err := s.authorize(row); errors.Is(err, errPermissionDenied) {
		return nil, status.Error(codes.NotFound, "refused") // want `PermissionDenied.*wrongcode/hiding`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
