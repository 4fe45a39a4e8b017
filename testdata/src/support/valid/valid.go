// Package valid checks values and knows nothing of where they come from.
package valid

import (
	"errors"
	"fmt"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// Order checks an order and each of its items.
func Order(order *shopv1.Order) error {
	if order == nil {
		return errors.New("no order")
	}
	for i, item := range order.Items {
		if err := Item(item); err != nil {
			return fmt.Errorf("item %d: %w", i, err)
		}
	}
	return nil
}

// Item checks one line of an order.
func Item(item *shopv1.Item) error { return SKU(item.GetSku()) }

// SKU checks a product's key.
func SKU(sku string) error {
	if len(sku) != 8 {
		return fmt.Errorf("%q has %d letters", sku, len(sku))
	}
	return nil
}

// IsEmail reports whether text looks like an address.
func IsEmail(text string) bool { return strings.Contains(text, "@") }

// Token answers a bad page token with the wrong code, which only a caller can know.
func Token(token string) error {
	if len(token) > 64 {
		return status.Error(codes.Internal, "no good")
	}
	return nil
}
