// Package setlater has status types that start as Internal and are given their code afterwards.
package setlater

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type optioned struct {
	code codes.Code
	msg  string
}

func (e *optioned) Error() string              { return e.msg }
func (e *optioned) GRPCStatus() *status.Status { return status.New(e.code, e.msg) }

func withCode(code codes.Code) func(*optioned) { return func(e *optioned) { e.code = code } }

func newOptioned(msg string, options ...func(*optioned)) *optioned {
	e := &optioned{code: codes.Internal, msg: msg}
	for _, option := range options {
		option(e)
	}
	return e
}

type settable struct {
	code codes.Code
	msg  string
}

func (e *settable) Error() string              { return e.msg }
func (e *settable) GRPCStatus() *status.Status { return status.New(e.code, e.msg) }
func (e *settable) setCode(code codes.Code)    { e.code = code }

func newSettable(msg string) *settable { return &settable{code: codes.Internal, msg: msg} }

type assigned struct {
	code codes.Code
	msg  string
}

func (e *assigned) Error() string              { return e.msg }
func (e *assigned) GRPCStatus() *status.Status { return status.New(e.code, e.msg) }

func newAssigned(msg string) *assigned { return &assigned{code: codes.Internal, msg: msg} }

type fixed struct {
	code codes.Code
	msg  string
}

func (e *fixed) Error() string              { return e.msg }
func (e *fixed) GRPCStatus() *status.Status { return status.New(e.code, e.msg) }

func newFixed(msg string) *fixed { return &fixed{code: codes.Internal, msg: msg} }

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, newOptioned("id is required", withCode(codes.InvalidArgument))
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if req.Id == "" {
		e := newSettable("id is required")
		e.setCode(codes.InvalidArgument)
		return nil, e
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if req.Order == nil {
		e := newAssigned("order is required")
		e.code = codes.InvalidArgument
		return nil, e
	}
	return req.Order, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.OrderId == "" {
		return nil, newFixed("order_id is required") // want `internaluse/request-check`
	}
	return &shopv1.PayResponse{}, nil
}
