// Package connectv2 has a unary and a streaming handler for each kind of error that a connect v2 handler can return.
package connectv2

import (
	"context"
	"errors"
	"net/http"
	"time"

	"connectrpc.com/connect/v2"
	"connectrpc.com/connect/v2/connecthttp"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

// Kinds returns a handler for each kind. Some return the error of upstream.
func Kinds(upstream shopv1connect2.ShopClient) []shopv1connect2.ShopHandler {
	return []shopv1connect2.ShopHandler{
		&plain{},
		&bare{},
		&wrapped{},
		&flattened{},
		&contextError{},
		&wrappedContext{},
		&osDeadline{},
		&grpcStatus{},
		&otherMajor{},
		&codeZero{},
		&httpNumber{},
		&codeOfContext{},
		&errorfWrap{},
		&nothing{},
		&remote{upstream: upstream},
		&wrappedRemote{upstream: upstream},
		&remoteAsCause{upstream: upstream},
	}
}

// Upstream returns a handler that fails with NotFound.
func Upstream() shopv1connect2.ShopHandler { return &bare{} }

// NewHandler serves one kind, with no interceptor.
func NewHandler(kind shopv1connect2.ShopHandler) http.Handler {
	mux := http.NewServeMux()
	server := connect.NewServer()
	shopv1connect2.RegisterShopHandler(server, kind)
	connecthttp.Mount(mux, server)
	return mux
}

var errJam = errors.New("printer jam")

// wrapVerb is a variable so that go vet lets the misuse of %w stand.
var wrapVerb = "find: %w"

func missing() error { return connect.NewError(connect.CodeNotFound, "no such order") }

// ended returns a context that is cancelled, or past its deadline if how says so.
func ended(ctx context.Context, how string) context.Context {
	if how == "deadline" {
		ctx, cancel := context.WithDeadline(ctx, time.Unix(0, 0))
		defer cancel()
		return ctx
	}
	ctx, cancel := context.WithCancelCause(ctx)
	cancel(errJam)
	return ctx
}

// wait never returns nil, of which %w would make a plain error.
func wait(ctx context.Context, how string) error {
	ctx = ended(ctx, how)
	<-ctx.Done()
	return ctx.Err()
}

func fetch(ctx context.Context, upstream shopv1connect2.ShopClient) error {
	_, err := upstream.GetOrder(ctx, &shopv1.GetOrderRequest{})
	return err
}
