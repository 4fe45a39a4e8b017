package text

import (
	"strings"
	"testing"

	"example.com/fixtures/src/shopv1"
)

var client shopv1.ShopClient

// In a test, this is msgassert's.
func TestPay(t *testing.T) {
	if _, err := client.Pay(t.Context(), &shopv1.PayRequest{}); !strings.Contains(err.Error(), "amount") {
		t.Fatal(err)
	}
}
