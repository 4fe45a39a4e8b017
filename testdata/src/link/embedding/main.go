// Command embedding decorates a service through a struct that has its methods only by embedding the interface.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/link/embedding/core"
	"example.com/fixtures/src/shopv1"
)

type backend interface {
	shopv1.ShopServer
	Name() string
}

type named struct{ shopv1.ShopServer }

func (named) Name() string { return "shop" }

type mapped struct{ backend }

func (m *mapped) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := m.backend.Pay(ctx, req)
	if err != nil {
		return nil, status.Error(codes.Internal, m.Name()+" failed")
	}
	return paid, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &mapped{named{&core.Service{}}}) }
