// Command stubs has handlers that nobody has written yet.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	closed bool
}

func (s *server) GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	panic("implement me") // want `GetOrder only panics.*return Unimplemented.*wrongcode/unimplemented`
}

func (s *server) Pay(context.Context, *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.closed {
		panic("used after Close")
	}
	return nil, status.Error(codes.Unimplemented, "not implemented")
}

// fake is on no server.
type fake struct{ shopv1.UnimplementedShopServer }

func (fake) GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	panic("implement me")
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
