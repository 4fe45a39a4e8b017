// Package recovered stops panics.
package recovered

import (
	"context"
	"fmt"
	"log"
	"log/slog"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func work() { log.Println("working") }

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	defer func() {
		if p := recover(); p != nil { // want `okerror/recovered-panic`
			log.Println("panic:", p)
		}
	}()
	work()
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (resp *shopv1.ListOrdersResponse, err error) {
	defer func() {
		if p := recover(); p != nil { // want `okerror/recovered-panic`
			err := fmt.Errorf("panic: %v", p)
			log.Println(err)
		}
	}()
	work()
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (resp *shopv1.Order, err error) {
	defer func() {
		if p := recover(); p != nil {
			err = status.Error(codes.Internal, "the server failed")
		}
	}()
	work()
	return req.Order, nil
}

func rescue(err *error) {
	if recover() != nil {
		*err = status.Error(codes.Internal, "the server failed")
	}
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (resp *shopv1.DeleteOrderResponse, err error) {
	defer rescue(&err)
	work()
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	defer func() {
		if p := recover(); p != nil {
			log.Println("panic:", p)
			panic(p)
		}
	}()
	work()
	return &shopv1.PayResponse{Success: true}, nil
}

// The goroutine's panic is not this call's failure.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	go func() {
		defer func() { log.Println(recover()) }()
		work()
	}()
	return &shopv1.LoginResponse{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	defer func() { _ = recover() }() // want `okerror/recovered-panic`
	work()
	return nil
}

func Unary(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if p := recover(); p != nil { // want `okerror/recovered-panic`
			slog.Error("panic", "method", info.FullMethod, "value", p)
		}
	}()
	return handler(ctx, req)
}

func Stream(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) (err error) {
	defer rescue(&err)
	return handler(srv, stream)
}
