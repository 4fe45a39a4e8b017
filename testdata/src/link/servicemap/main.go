// Command servicemap registers its services from a map.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errGone = errors.New("order not found")

func translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (resp any, err error) {
	resp, err = next(ctx, req)
	if errors.Is(err, errGone) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

type mapped struct{ shopv1.UnimplementedShopServer }

func (s *mapped) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errGone
}

type bare struct{ shopv1.UnimplementedShopServer }

func (s *bare) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errGone // want `unknownuse/`
}

func serveMapped() {
	server := grpc.NewServer(grpc.UnaryInterceptor(translate))
	for desc, impl := range map[*grpc.ServiceDesc]any{&shopv1.Shop_ServiceDesc: &mapped{}} {
		server.RegisterService(desc, impl)
	}
}

func serveBare() {
	server := grpc.NewServer()
	for desc, impl := range map[*grpc.ServiceDesc]any{&shopv1.Shop_ServiceDesc: &bare{}} {
		server.RegisterService(desc, impl)
	}
}

func main() {
	serveMapped()
	serveBare()
}
