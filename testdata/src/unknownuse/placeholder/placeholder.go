// Package placeholder returns Unknown beside a flag.
package placeholder

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func ignored(err error) (codes.Code, bool) {
	if errors.Is(err, orderdb.ErrNotFound) {
		return codes.NotFound, true
	}
	return codes.Unknown, false
}

func meant(err error) (codes.Code, bool) {
	if errors.Is(err, orderdb.ErrNotFound) {
		return codes.NotFound, true
	}
	return codes.Unknown, true // want `unknownuse/mapper-fallback`
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		if code, ok := ignored(err); ok {
			return nil, status.Error(code, "lookup failed")
		}
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		if code, ok := meant(err); ok {
			return nil, status.Error(code, "lookup failed")
		}
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
