// Command cleanup has deferred calls and clean-ups that do, and do not, turn a failure into success.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	file, lock *os.File
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	defer func() {
		if r := recover(); r != nil {
			defer panic(r)
			log.Print(r)
		}
	}()
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	defer func() {
		if r := recover(); r != nil { // want `okerror/recovered-panic`
			defer log.Print(r)
		}
	}()
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	file := s.file
	if _, err := file.WriteString("entry"); err != nil {
		err = file.Close()
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	file := s.file
	if _, err := file.WriteString("entry"); err != nil {
		err = s.lock.Close()
		return nil, err // want `unknownuse/plain-error` `okerror/cleared-error`
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *server) askPeer(ctx context.Context) error { return ctx.Err() }

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.file.WriteString("entry"); err != nil {
		log.Print(err)
		return nil, s.askPeer(ctx)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.file.WriteString("entry"); err != nil {
		err = s.askPeer(ctx)
		return nil, err // want `okerror/cleared-error`
	}
	return &shopv1.Order{}, nil
}

type wrapping struct{ shopv1.UnimplementedShopServer }

func find(id string) (*shopv1.Order, error) {
	return nil, status.Errorf(codes.NotFound, "no order %s", id)
}

// One fault is one finding, although the return is another place.
func (wrapping) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (order *shopv1.Order, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("get: %v", err) // want `lostcode/flattened`
		}
	}()
	return find(req.Id)
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &server{})
}
