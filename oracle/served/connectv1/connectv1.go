// Package connectv1 has a unary and a streaming handler for each kind of error that a connect v1 handler can return.
package connectv1

import (
	"context"
	"errors"
	"net/http"
	"time"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

// Kinds returns a handler for each kind. Some return the error of upstream.
func Kinds(upstream shopv1connect.ShopClient) []shopv1connect.ShopHandler {
	return []shopv1connect.ShopHandler{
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
		&codeOfStatus{},
		&codeOfNil{},
		&nothing{},
		&forwarded{upstream: upstream},
	}
}

// Upstream returns a handler that fails with NotFound.
func Upstream() shopv1connect.ShopHandler { return &bare{} }

// NewHandler serves one kind, with no interceptor.
func NewHandler(kind shopv1connect.ShopHandler) http.Handler {
	mux := http.NewServeMux()
	mux.Handle(shopv1connect.NewShopHandler(kind))
	return mux
}

var errJam = errors.New("printer jam")

func missing() error { return connect.NewError(connect.CodeNotFound, errors.New("no such order")) }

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

func fetch(ctx context.Context, upstream shopv1connect.ShopClient) error {
	_, err := upstream.GetOrder(ctx, connect.NewRequest(&shopv1.GetOrderRequest{}))
	return err
}
