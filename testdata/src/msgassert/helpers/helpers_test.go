package helpers

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/msgassert/helpers/rpctest"
	"example.com/fixtures/src/shopv1"
)

var (
	shop      shopv1.ShopClient
	errClosed = status.Error(codes.Unavailable, "the shop is closed")
)

func TestCodeFromAnotherPackage(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	require.Equal(t, codes.InvalidArgument, rpctest.CodeOf(err))
	require.ErrorContains(t, err, "amount")
}

func TestTextFromAnotherPackage(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	t.Log(rpctest.CodeOf(err))
	require.Contains(t, rpctest.TextOf(err), "amount") // want `msgassert/text-only`
}

func TestReportedOnce(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, "amount") // want `msgassert/text-only`
	require.ErrorContains(t, err, "positive")
}

func TestCodeInSubtest(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	t.Run("code", func(t *testing.T) { require.Equal(t, codes.InvalidArgument, status.Code(err)) })
	t.Run("text", func(t *testing.T) { require.ErrorContains(t, err, "amount") })
}

func TestSameRequestAgain(t *testing.T) {
	req := &shopv1.PayRequest{OrderId: "a"}
	_, err := shop.Pay(t.Context(), req)
	require.Equal(t, codes.InvalidArgument, status.Code(err))
	_, err = shop.Pay(context.Background(), req)
	require.ErrorContains(t, err, "amount")
}

func TestEditedRequest(t *testing.T) {
	req := &shopv1.PayRequest{OrderId: "a"}
	_, err := shop.Pay(t.Context(), req)
	require.Equal(t, codes.InvalidArgument, status.Code(err))
	req.AmountCents = 1
	_, err = shop.Pay(t.Context(), req)
	require.ErrorContains(t, err, "no such order") // want `msgassert/text-only`
}

func TestTextOfPlainSentinel(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, context.DeadlineExceeded.Error()) // want `msgassert/text-only`
}

// The text of a status has its code in it.
func TestTextOfStatus(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	require.EqualError(t, err, errClosed.Error())
}

// The text decides whether to try again, and asserts nothing.
func TestRetries(t *testing.T) {
	paid := false
	for attempt := 0; attempt < 3 && !paid; attempt++ {
		_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
		if rpctest.TextOf(err) == "out of sequence" {
			continue
		}
		paid = err == nil
	}
	require.True(t, paid)
}

func TestEachAmount(t *testing.T) {
	for _, cents := range []int64{0, -1} {
		if _, err := shop.Pay(t.Context(), &shopv1.PayRequest{AmountCents: cents}); rpctest.TextOf(err) != "bad amount" { // want `msgassert/text-only`
			t.Error(err)
		}
	}
}
