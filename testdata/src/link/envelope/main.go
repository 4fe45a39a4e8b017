// Command envelope hides the causes of its Internal errors behind a public text.
package main

import (
	"context"
	"errors"
	"net/http"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/support/orderdb"
)

var db *orderdb.DB

type publicError struct {
	public string
	cause  error
}

func (e publicError) Error() string { return e.public }
func (e publicError) Unwrap() error { return e.cause }

func internal(err error) error {
	return connect.NewError(connect.CodeInternal, publicError{public: "the server failed", cause: err})
}

type unmapped struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *unmapped) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if _, err := db.Find(ctx, req.Msg.Id); err != nil {
		return nil, internal(err) // want `does not map orderdb.ErrNotFound from .*Find.*wrongcode/unmapped`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

type mapped struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *mapped) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if _, err := db.Find(ctx, req.Msg.Id); errors.Is(err, orderdb.ErrNotFound) {
		return nil, connect.NewError(connect.CodeNotFound, errors.New("no such order"))
	} else if err != nil {
		return nil, internal(err)
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}

func main() {
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&unmapped{}))
	http.NewServeMux().Handle(shopv1connect.NewShopHandler(&mapped{}))
}
