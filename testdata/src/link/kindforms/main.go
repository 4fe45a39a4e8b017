// Command kindforms keeps the kinds of its errors in several forms. Each handler has one right code and one wrong one.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

// numbered has its class in its hundreds.
type numbered struct {
	number int
	text   string
}

func (e *numbered) Error() string { return e.text }

func byClass(err error) error {
	if found := new(numbered); errors.As(err, &found) && found.number/100 == 4 {
		return status.Error(codes.InvalidArgument, found.text)
	}
	return status.Error(codes.Internal, "the server failed")
}

// A constructor that another function has made keeps its number.
func constructor(number int) func(string) error {
	return func(text string) error { return &numbered{number, text} }
}

var invalid, broken = constructor(401), constructor(501)

func checkPayment(req *shopv1.PayRequest) error {
	if req.OrderId == "" {
		return invalid("order_id is required")
	}
	if req.AmountCents <= 0 {
		return broken("the amount must be positive")
	}
	return nil
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := checkPayment(req); err != nil {
		return nil, byClass(err) // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.PayResponse{}, nil
}

// dotted has a kind that looks like a message.
type dotted struct{ kind, text string }

func (e *dotted) Error() string { return e.text }

func byName(err error) error {
	if found := new(dotted); errors.As(err, &found) && found.kind == "order.invalid" {
		return status.Error(codes.InvalidArgument, found.text)
	}
	return status.Error(codes.Internal, "the server failed")
}

func checkDeletion(req *shopv1.DeleteOrderRequest) error {
	if req.Id == "" {
		return &dotted{"order.invalid", "id is required"}
	}
	if req.Etag == "" {
		return &dotted{"order.broken", "etag is required"}
	}
	return nil
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := checkDeletion(req); err != nil {
		return nil, byName(err) // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// classified is put together by a builder, and is asked for through an interface.
type classified struct {
	class int
	text  string
}

func (e *classified) Error() string { return e.text }
func (e *classified) Class() int    { return e.class }

type builder struct{ err classified }

func (b *builder) of(class int) *builder { b.err.class = class; return b }

func (b *builder) saying(text string) error {
	err := b.err
	err.text = text
	return &err
}

func byMethod(err error) error {
	var found interface{ Class() int }
	if !errors.As(err, &found) {
		return status.Error(codes.Internal, "the server failed")
	}
	switch found.Class() {
	case 1:
		return status.Error(codes.InvalidArgument, err.Error())
	default:
		return status.Error(codes.Internal, "the server failed")
	}
}

func checkPage(req *shopv1.ListOrdersRequest) error {
	if req.Filter == "" {
		return new(builder).of(1).saying("filter is required")
	}
	if req.PageSize < 0 {
		return new(builder).of(2).saying("page_size must not be negative") // want `InvalidArgument.*internaluse/request-check`
	}
	return nil
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := checkPage(req); err != nil {
		return nil, byMethod(err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
