package main

import (
	"context"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type registry struct{ services map[*grpc.ServiceDesc]any }

func (r *registry) RegisterService(desc *grpc.ServiceDesc, service any) { r.services[desc] = service }

func (r *registry) ForEach(visit func(*grpc.ServiceDesc, any)) {
	for desc, service := range r.services {
		visit(desc, service)
	}
}

type collected struct{ shopv1.UnimplementedShopServer }

func (s *collected) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

type beside struct{ shopv1.UnimplementedShopServer }

func (s *beside) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*unknownuse/plain-error`
}

func serveRegistry() {
	services := &registry{services: map[*grpc.ServiceDesc]any{}}
	shopv1.RegisterShopServer(services, &collected{})
	server := grpc.NewServer(grpc.UnaryInterceptor(mapErrors))
	services.ForEach(server.RegisterService)

	shopv1.RegisterShopServer(grpc.NewServer(), &beside{})
}
