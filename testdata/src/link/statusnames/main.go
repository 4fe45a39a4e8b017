// Command statusnames declares statuses whose names say more than their codes.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errOrderNotFound = status.Error(codes.Internal, "订单不存在")

func errorAlreadyExists() error { return status.Error(codes.Internal, "订单已存在") }

type store struct{ counts map[string]int }

func (s *store) Count(_ context.Context, id string) int { return s.counts[id] }

type server struct {
	shopv1.UnimplementedShopServer
	store  *store
	shards []string
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if len(s.shards) == 0 { // nothing of the request
		return nil, errOrderNotFound
	}
	if s.store.Count(ctx, req.Id) != 1 {
		return nil, errOrderNotFound // want `use NotFound.*wrongcode/not-found`
	}
	return &shopv1.Order{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if s.store.Count(ctx, req.Order.Id) > 0 {
		return nil, errorAlreadyExists() // want `use AlreadyExists.*wrongcode/already-exists`
	}
	return req.Order, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{store: &store{}}) }
