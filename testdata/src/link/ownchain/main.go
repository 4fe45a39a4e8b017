// Command ownchain chains its interceptors itself, in a loop that counts down from a length which it has kept.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

func chain(interceptors ...grpc.UnaryServerInterceptor) grpc.UnaryServerInterceptor {
	n := len(interceptors)
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		around := func(interceptor grpc.UnaryServerInterceptor, next grpc.UnaryHandler) grpc.UnaryHandler {
			return func(ctx context.Context, req any) (any, error) { return interceptor(ctx, req, info, next) }
		}
		for i := n - 1; i >= 0; i-- {
			handler = around(interceptors[i], handler)
		}
		return handler(ctx, req)
	}
}

func pass(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	return handler(ctx, req)
}

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, errors.New("id is required") // want `use InvalidArgument.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(chain(pass, pass))), &server{})
}
