package plain

import (
	"context"

	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// A semaphore fails only with its context's error, which grpc gives a code.
type waits struct {
	shopv1.UnimplementedShopServer
	slots *semaphore.Weighted
}

func (s *waits) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.slots.Release(1)
	return &shopv1.Order{}, nil
}

func (s *waits) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return nil, status.FromContextError(err).Err()
	}
	defer s.slots.Release(1)
	return &shopv1.PayResponse{Success: true}, nil
}
