// Command backendcalls is the client of a backend.
package main

import (
	"context"
	"io"
	"log"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	backend shopv1.ShopClient
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, out shopv1.Shop_WatchOrdersServer) error {
	in, err := s.backend.WatchOrders(out.Context(), req)
	if err != nil {
		return err
	}
	for {
		order, err := in.Recv()
		if err != nil { // want `clientcheck/recv-error`
			log.Print(err)
			return nil
		}
		if err := out.Send(order); err != nil {
			return err
		}
	}
}

func upload(stream shopv1.Shop_ImportOrdersClient, order *shopv1.Order) error {
	if err := stream.Send(order); err != nil {
		return err // want `clientcheck/send-eof`
	}
	_, err := stream.CloseAndRecv()
	return err
}

func uploadWithCare(stream shopv1.Shop_ImportOrdersClient, order *shopv1.Order) error {
	if err := stream.Send(order); err != nil && err != io.EOF {
		return err
	}
	_, err := stream.CloseAndRecv()
	return err
}

func place(ctx context.Context, backend shopv1.ShopClient) error {
	for try := 1; ; try++ {
		once, cancel := context.WithTimeout(ctx, time.Second)
		_, err := backend.CreateOrder(once, &shopv1.CreateOrderRequest{})
		cancel()
		if try == 3 || !slices.Contains([]codes.Code{codes.Unavailable, codes.DeadlineExceeded}, status.Code(err)) { // want `DeadlineExceeded.*clientcheck/retry-loop`
			return err
		}
	}
}

func fetch(ctx context.Context, backend shopv1.ShopClient) error {
	for try := 1; ; try++ {
		once, cancel := context.WithTimeout(ctx, time.Second)
		_, err := backend.GetOrder(once, &shopv1.GetOrderRequest{})
		cancel()
		if try == 3 || !slices.Contains([]codes.Code{codes.Unavailable, codes.DeadlineExceeded}, status.Code(err)) {
			return err
		}
	}
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
