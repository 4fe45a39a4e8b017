// Command listed looks records up by keys from the request, and by keys from its own store.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNotFound = errors.New("not found")

type store struct {
	orders  map[string]*shopv1.Order
	byOwner map[string][]string
}

func (s *store) GetIDs(_ context.Context, owner string) []string { return s.byOwner[owner] }

func (s *store) Get(_ context.Context, owner, id string) (*shopv1.Order, error) {
	order, ok := s.orders[owner+id]
	if !ok {
		return nil, errNotFound
	}
	return order, nil
}

type server struct {
	shopv1.UnimplementedShopServer
	store *store
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	for _, id := range s.store.GetIDs(ctx, req.Filter) {
		if _, err := s.store.Get(ctx, req.Filter, id); err != nil {
			return nil, status.Error(codes.Internal, "the store failed")
		}
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	for _, id := range []string{req.Id, req.Etag} {
		if _, err := s.store.Get(ctx, "", id); err != nil {
			return nil, status.Error(codes.Internal, "the store failed") // want `use NotFound`
		}
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{store: &store{}}) }
