package beside

import (
	"strings"
	"testing"

	"example.com/fixtures/src/shopv1"
)

// Missing is a test, though its file is an ordinary one, so it is msgassert's.
func Missing(t *testing.T, shop shopv1.ShopClient) {
	_, err := shop.GetOrder(t.Context(), &shopv1.GetOrderRequest{})
	if !strings.Contains(err.Error(), "no such order") {
		t.Fatal(err)
	}
}
