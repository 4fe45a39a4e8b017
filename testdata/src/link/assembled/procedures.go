package main

import (
	"context"
	"errors"
	"net/http"
	"os"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
)

var paused, maintained bool

var checks = map[string]func() error{
	shopv1connect.ShopGetOrderProcedure: func() error {
		if paused {
			return connect.NewError(connect.CodeAborted, errors.New("try again"))
		}
		return nil
	},
	shopv1connect.ShopPayProcedure: func() error {
		if maintained {
			return connect.NewError(connect.CodeUnavailable, errors.New("try later"))
		}
		return nil
	},
}

func check(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
		if check, ok := checks[req.Spec().Procedure]; ok {
			if err := check(); err != nil {
				return nil, err
			}
		}
		return next(ctx, req)
	}
}

type tabled struct {
	shopv1connect.UnimplementedShopHandler
}

func (*tabled) GetOrder(context.Context, *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return connect.NewResponse(&shopv1.Order{}), nil
}

func (*tabled) Pay(context.Context, *connect.Request[shopv1.PayRequest]) (*connect.Response[shopv1.PayResponse], error) {
	return connect.NewResponse(&shopv1.PayResponse{}), nil
}

func (*tabled) Login(context.Context, *connect.Request[shopv1.LoginRequest]) (*connect.Response[shopv1.LoginResponse], error) {
	return connect.NewResponse(&shopv1.LoginResponse{}), nil
}

func serveConnect() {
	paused, maintained = os.Getenv("PAUSED") != "", os.Getenv("MAINTAINED") != ""
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&tabled{}, connect.WithInterceptors(connect.UnaryInterceptorFunc(check))))
}
