// Command duplicates answers two kinds of duplicate with InvalidArgument.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errAlreadyExists = errors.New("already exists")

type store struct{ orders map[string]*shopv1.Order }

func (s *store) add(order *shopv1.Order) error {
	if _, ok := s.orders[order.Id]; ok {
		return errAlreadyExists
	}
	s.orders[order.Id] = order
	return nil
}

type stored struct {
	shopv1.UnimplementedShopServer
	store *store
}

func (s *stored) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.store.add(req.Order); errors.Is(err, errAlreadyExists) {
		return nil, status.Error(codes.InvalidArgument, "cannot add the order") // want `wrongcode/already-exists`
	}
	return req.Order, nil
}

func distinct(items []*shopv1.Item) error {
	seen := map[string]bool{}
	for _, item := range items {
		if _, ok := seen[item.Sku]; ok {
			return errAlreadyExists
		}
		seen[item.Sku] = true
	}
	return nil
}

// A repeat within the request is the request's fault.
type repeated struct{ shopv1.UnimplementedShopServer }

func (s *repeated) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := distinct(req.Order.Items); errors.Is(err, errAlreadyExists) {
		return nil, status.Error(codes.InvalidArgument, "cannot add the order")
	}
	return req.Order, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &stored{store: &store{orders: map[string]*shopv1.Order{}}})
	shopv1.RegisterShopServer(grpc.NewServer(), &repeated{})
}
