package suite

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

var (
	conn *grpc.ClientConn
	shop shopv1.ShopClient
)

type middleware interface {
	Unary(ctx context.Context, method string, req, reply any, conn *grpc.ClientConn, invoke grpc.UnaryInvoker, opts ...grpc.CallOption) error
}

var timed middleware

// A client's interceptor returns what its invoker does, and that is no RPC here.
func TestInterceptor(t *testing.T) {
	invoke := func(context.Context, string, any, any, *grpc.ClientConn, ...grpc.CallOption) error {
		return errors.New("cable cut")
	}
	err := timed.Unary(t.Context(), "/shop.v1.Shop/Pay", nil, nil, conn, invoke)
	require.ErrorContains(t, err, "cable cut")
}

func TestInvoke(t *testing.T) {
	err := conn.Invoke(t.Context(), "/shop.v1.Shop/Pay", nil, nil)
	require.ErrorContains(t, err, "cable cut") // want `msgassert/text-only`
}

func isStarting(err error) bool { return strings.Contains(err.Error(), "warming up") }

func TestCodeInText(t *testing.T) {
	_, err := shop.Pay(t.Context(), &shopv1.PayRequest{})
	require.ErrorContains(t, err, "NotFound") // want `looks for the code.*msgassert/text-only`
}

// Sorting errors by their text asserts nothing.
func TestSkipsWhileStarting(t *testing.T) {
	if _, err := shop.Pay(t.Context(), &shopv1.PayRequest{}); err != nil && isStarting(err) {
		t.Skip()
	}
}
