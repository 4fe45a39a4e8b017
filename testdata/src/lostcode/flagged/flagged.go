// Package flagged flattens an error only when a flag says that it is the plain one.
package flagged

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func check(id string) error {
	if id == "" {
		return status.Error(codes.InvalidArgument, "id is required")
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var err error
	stored := req.Id != ""
	if stored {
		err = s.db.Vacuum(ctx)
	} else {
		err = check(req.Id)
	}
	if err != nil {
		if stored {
			return nil, fmt.Errorf("vacuum: %v", err)
		}
		return nil, err
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := check(req.Id); err != nil {
		return nil, fmt.Errorf("check: %v", err) // want `lostcode/flattened`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
