package beside

import (
	"context"
	"strings"

	"example.com/fixtures/src/shopv1"
)

type bucket interface{ Head(key string) error }

// Other APIs have a NotFound too.
func stored(b bucket) bool {
	err := b.Head("receipt")
	return err == nil || !strings.Contains(err.Error(), "NotFound")
}

func ordered(ctx context.Context, shop shopv1.ShopClient) bool {
	_, err := shop.GetOrder(ctx, &shopv1.GetOrderRequest{})
	return err == nil || !strings.Contains(err.Error(), "NotFound") // want `clientcheck/error-text`
}
