// Package beside has checks whose verdict depends on what stands beside them.
package beside

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func both(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.Pay(ctx, &shopv1.PayRequest{})
	return errors.Is(err, context.Canceled) || status.Code(err) == codes.Canceled
}

func other(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.Pay(ctx, &shopv1.PayRequest{})
	return errors.Is(err, context.Canceled) || status.Code(err) == codes.Unavailable // want `clientcheck/never-matches`
}

func alone(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.Pay(ctx, &shopv1.PayRequest{})
	return errors.Is(err, context.Canceled) // want `clientcheck/never-matches`
}
