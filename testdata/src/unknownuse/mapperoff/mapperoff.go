// Package mapperoff is checked with the mapper-fallback rule off, which no other rule makes up for.
package mapperoff

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func toStatus(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Unknown, err.Error())
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, s.db.Vacuum(ctx) // want `unknownuse/plain-error`
}
