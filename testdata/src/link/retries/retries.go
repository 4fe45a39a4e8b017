// Package retries classifies errors for a retry library, whose loop is read from its source.
package retries

import (
	"context"

	"github.com/cenkalti/backoff/v4"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func eager(err error) error {
	switch status.Code(err) {
	case codes.OK, codes.Unavailable, codes.Internal: // want `Internal.*clientcheck/retry-predicate`
		return err
	}
	return backoff.Permanent(err)
}

// Pay is repeated after it has failed half way.
func Pay(ctx context.Context, shop shopv1.ShopClient, req *shopv1.PayRequest) error {
	return persist(func() error {
		_, err := shop.Pay(ctx, req)
		return eager(err)
	})
}

func persist(attempt func() error) error {
	return backoff.Retry(attempt, backoff.NewExponentialBackOff())
}

// Get gives up on all but Unavailable.
func Get(ctx context.Context, shop shopv1.ShopClient, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return backoff.RetryWithData(func() (*shopv1.Order, error) {
		order, err := shop.GetOrder(ctx, req)
		if status.Code(err) == codes.NotFound {
			return nil, nil
		}
		if status.Code(err) != codes.Unavailable {
			return order, backoff.Permanent(err)
		}
		return nil, err
	}, backoff.NewExponentialBackOff())
}
