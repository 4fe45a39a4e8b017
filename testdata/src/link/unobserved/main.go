// Command unobserved loses the status of its own stream, which grpc has sent, on a server where no interceptor would record it.
package main

import (
	"fmt"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) WatchOrders(_ *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := stream.Send(&shopv1.Order{}); err != nil {
		return fmt.Errorf("sending: %v", err)
	}
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
