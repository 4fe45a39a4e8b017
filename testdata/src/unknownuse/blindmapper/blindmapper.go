// Package blindmapper has a mapper that goes by text. What it makes of a sentinel is in doubt, but it cannot list all of a driver's errors.
package blindmapper

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type class int

const (
	other class = iota
	absent
	busy
)

var classes = map[string]class{"order not found": absent, "database is locked": busy}

func classify(err error) class { return classes[err.Error()] }

func toStatus(err error) error {
	switch classify(err) {
	case absent:
		return status.Error(codes.NotFound, "no such order")
	case busy:
		return status.Error(codes.Unavailable, "try again later")
	}
	return err
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, toStatus(err) // want `orderdb.go:31\), which.*use Internal.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.db.Find(ctx, req.OrderId); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{Success: true}, nil
}
