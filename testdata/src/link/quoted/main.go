// Command quoted has a store that says in words alone what is wrong.
package main

import (
	"context"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type store struct {
	orders []*shopv1.Order
	region string
}

func (s *store) find(id string) (*shopv1.Order, error) {
	for _, order := range s.orders {
		if order.Id == id {
			return order, nil
		}
	}
	return nil, fmt.Errorf("order %s not found", id)
}

type server struct {
	shopv1.UnimplementedShopServer
	store *store
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.store.find(req.Id)
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `use NotFound.*wrongcode/unmapped`
	}
	return order, nil
}

// What is missing here is the server's own.
func (s *server) Pay(context.Context, *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.store.find(s.store.region); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.PayResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{store: &store{}}) }
