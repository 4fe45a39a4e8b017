// Package disguised tests for a sentinel that a helper has turned into text.
package disguised

import (
	"context"
	"errors"
	"fmt"
	"os"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNotFound = errors.New("order not found")

type server struct {
	shopv1.UnimplementedShopServer
	orders map[string]bool
}

func (s *server) find(id string) error {
	if _, err := os.Stat("/var/lib/shop"); err != nil {
		return err
	}
	if !s.orders[id] {
		return errNotFound
	}
	return nil
}

func (s *server) flatten(id string) error {
	if err := s.find(id); err != nil {
		return fmt.Errorf("order: %v", err)
	}
	return nil
}

func (s *server) wrap(id string) error {
	if err := s.find(id); err != nil {
		return fmt.Errorf("order: %w", err)
	}
	return nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.flatten(req.Id); errors.Is(err, errNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed") // want `the test for it fails.*lostcode/flattened`
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.wrap(req.Id); errors.Is(err, errNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
