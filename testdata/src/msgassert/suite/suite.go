// Package suite holds tests that others share, in an ordinary file.
package suite

import (
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func Text(t *testing.T, shop shopv1.ShopClient) {
	_, err := shop.GetOrder(t.Context(), &shopv1.GetOrderRequest{})
	require.ErrorContains(t, err, "no such order") // want `msgassert/text-only`
}

func Code(t *testing.T, shop shopv1.ShopClient) {
	_, err := shop.GetOrder(t.Context(), &shopv1.GetOrderRequest{})
	require.Equal(t, codes.NotFound, status.Code(err))
	require.ErrorContains(t, err, "no such order")
}
