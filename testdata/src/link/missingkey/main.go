// Command missingkey returns the errors of Redis as they are.
package main

import (
	"context"

	"github.com/redis/go-redis/v9"
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	cache *redis.Client
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	etag, err := s.cache.Get(ctx, req.Id).Result()
	if err != nil {
		return nil, err // want `use NotFound if no row is found`
	}
	return &shopv1.Order{Etag: etag}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.cache.Del(ctx, req.Id).Err(); err != nil {
		return nil, err // want `use Internal`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
