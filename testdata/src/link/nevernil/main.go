// Command nevernil checks pointers for nil, of which only some can be.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type draft struct{ id string }

func newDraft(id string) *draft { return &draft{id} }

func draftOf(order *shopv1.Order) *draft {
	if order == nil {
		return nil
	}
	return newDraft(order.Id)
}

func save(d *draft) error {
	if d == nil {
		return errors.New("the order is required")
	}
	return nil
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, save(newDraft(req.OrderId))
}

func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	return req.Order, save(draftOf(req.Order)) // want `unknownuse/plain-error`
}

func check(req *shopv1.GetOrderRequest) error {
	if req == nil {
		return errors.New("the request is required")
	}
	return nil
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, check(req)
}

var errNoDraft = errors.New("no draft")

func find(id string) (*draft, error) {
	if id == "" {
		return nil, errNoDraft
	}
	return newDraft(id), nil
}

// The error is dropped, so the nil that comes with it gets through.
func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if d, _ := find(req.Id); d == nil {
		return nil, status.Error(codes.Internal, "the draft was not found") // want `internaluse/request-check`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	d, err := find(req.Filter)
	if err != nil {
		return nil, status.Error(codes.InvalidArgument, "a filter is required")
	}
	if d == nil {
		return nil, status.Error(codes.Internal, "the draft was not found")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
