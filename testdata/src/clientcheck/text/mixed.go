package text

import (
	"context"
	"errors"
	"strings"

	"example.com/fixtures/src/shopv1"
)

func payOnce(ctx context.Context, client shopv1.ShopClient, cents int64) error {
	if cents == 0 {
		return errors.New("nothing to pay")
	}
	_, err := client.Pay(ctx, &shopv1.PayRequest{AmountCents: cents})
	return err
}

// The text may be that of the client's own error, which has no code to test.
func settled(ctx context.Context, client shopv1.ShopClient, cents int64) bool {
	err := payOnce(ctx, client, cents)
	if err != nil && strings.Contains(err.Error(), "nothing to pay") {
		return true
	}
	return err == nil
}
