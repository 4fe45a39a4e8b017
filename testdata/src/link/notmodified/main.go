// Command notmodified answers conditional requests in an interceptor.
package main

import (
	"context"
	"net/http"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

func cache(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		if req.Header().Get("If-None-Match") == "v1" {
			return nil, connect.NewNotModifiedError(nil)
		}
		return next(ctx, req)
	}
}

func refuse(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		if req.Header().Get("If-None-Match") == "v1" {
			return nil, connect.NewError(connect.CodeAborted, nil)
		}
		return next(ctx, req)
	}
}

type cached struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *cached) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return connect.NewResponse(&shopv1.Order{}), nil
}

type refused struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *refused) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return connect.NewResponse(&shopv1.Order{}), nil
}

func main() {
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&cached{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(cache))))
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&refused{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(refuse))))
}
