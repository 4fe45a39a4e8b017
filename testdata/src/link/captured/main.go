// Command captured lets a task that runs later write a handler's named result.
package main

import (
	"context"
	"os"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	tasks chan func()
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (out *shopv1.DeleteOrderResponse, err error) {
	s.tasks <- func() { err = os.Remove(req.Id) }
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{tasks: make(chan func())}) }
