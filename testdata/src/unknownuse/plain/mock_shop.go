package plain

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type MockShopServer struct{ shopv1.UnimplementedShopServer }

func (s *MockShopServer) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("not set up")
}
