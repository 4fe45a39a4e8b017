package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/fixtures/src/shopv1"
)

func TestCodeComesLater(t *testing.T) {
	_, err := (&mapped{closed: true}).Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, "till is closed")
}

func TestHandlerGivesTheCode(t *testing.T) {
	_, err := (&mapped{}).GetOrder(t.Context(), &shopv1.GetOrderRequest{})
	require.ErrorContains(t, err, "id is required") // want `msgassert/text-only`
}

func TestNothingGivesTheCode(t *testing.T) {
	_, err := (&bare{}).Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, "till is closed") // want `msgassert/text-only`
}
