// Command connect mounts the handlers of both major versions.
package main

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"

	"example.com/fixtures/src/link/connect/api"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

func mapV1(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		resp, err := next(ctx, req)
		if errors.Is(err, orderdb.ErrNotFound) {
			return nil, connect.NewError(connect.CodeNotFound, err)
		}
		return resp, err
	}
}

func mapV2(next connect2.ServerFunc) connect2.ServerFunc {
	return func(ctx context.Context, spec connect2.Spec, stream connect2.ServerStream) error {
		err := next(ctx, spec, stream)
		if errors.Is(err, orderdb.ErrNotFound) {
			return connect2.NewError(connect2.CodeNotFound, "no such order")
		}
		return err
	}
}

func main() {
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&api.MappedV1{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(mapV1))))
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&api.BareV1{}))
	shopv1connect2.RegisterShopHandler(connect2.NewServer(mapV2), &api.MappedV2{})
	shopv1connect2.RegisterShopHandler(connect2.NewServer(), &api.BareV2{})
}
