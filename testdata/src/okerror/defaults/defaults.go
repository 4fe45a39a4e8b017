// Package defaults has a status that only holds a place until the real error is known.
package defaults

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	err := status.Error(codes.Internal, "not run yet")
	err = s.db.Vacuum(ctx)
	return &shopv1.Order{}, err
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	var err error
	if req.Id == "" {
		err = status.Error(codes.InvalidArgument, "id is required") // want `okerror/dropped-status`
	}
	err = s.db.Vacuum(ctx)
	return &shopv1.DeleteOrderResponse{}, err
}
