// Command detailvalue reads the details of an error in an interceptor.
package main

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func decode(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		resp, err := next(ctx, req)
		var failure *connect.Error
		if errors.As(err, &failure) {
			for _, detail := range failure.Details() {
				if _, err := detail.Value(); err != nil {
					return nil, err
				}
			}
		}
		return resp, err
	}
}

func inspect(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		resp, err := next(ctx, req)
		var failure *connect.Error
		if errors.As(err, &failure) {
			for _, detail := range failure.Details() {
				if err := ctx.Value(inspectorKey{}).(func([]byte) error)(detail.Bytes()); err != nil {
					return nil, err
				}
			}
		}
		return resp, err
	}
}

type inspectorKey struct{}

type decoded struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *decoded) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.CodeAborted, nil)
}

type inspected struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *inspected) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, connect.NewError(connect.CodeAborted, nil)
}

func main() {
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&decoded{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(decode))))
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&inspected{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(inspect))))
}
