package plain

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type fakeShop struct{ shopv1.UnimplementedShopServer }

func (s *fakeShop) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("boom")
}
