// Command nevernil checks pointers for nil, of which only some can be.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"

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

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
