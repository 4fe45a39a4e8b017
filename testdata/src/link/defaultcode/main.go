// Command defaultcode has a mapper with a default code, which lets an interface's statuses through.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func orCode(code codes.Code, err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Error(code, err.Error())
}

type finder interface {
	Find(ctx context.Context, id string) (*shopv1.Order, error)
}

type memory map[string]*shopv1.Order

func (m memory) Find(ctx context.Context, id string) (*shopv1.Order, error) {
	if id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	order, ok := m[id]
	if !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return order, nil
}

type server struct {
	shopv1.UnimplementedShopServer
	orders finder
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.orders.Find(ctx, req.Id)
	if err != nil {
		return nil, orCode(codes.Internal, err)
	}
	return order, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{orders: memory{}}) }
