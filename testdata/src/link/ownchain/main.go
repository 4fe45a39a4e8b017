// Command ownchain chains its interceptors by hand, makes its server once, and registers through a helper.
package main

import (
	"context"
	"errors"
	"sync"

	"example.com/fixtures/src/support/orderdb"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func chain(interceptors ...grpc.UnaryServerInterceptor) grpc.UnaryServerInterceptor {
	count := len(interceptors)
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		for i := count - 1; i >= 0; i-- {
			interceptor, next := interceptors[i], handler
			handler = func(ctx context.Context, req any) (any, error) { return interceptor(ctx, req, info, next) }
		}
		return handler(ctx, req)
	}
}

func pass(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	return handler(ctx, req)
}

func isAnyOf(err error, targets ...error) bool {
	for _, target := range targets {
		if errors.Is(err, target) {
			return true
		}
	}
	return false
}

func mapErrors(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	reply, err := handler(ctx, req)
	if _, ok := status.FromError(err); !ok {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return reply, err
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, err // want `does not map orderdb.ErrNotFound.*wrongcode/unmapped`
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	_, err := s.db.Find(ctx, req.Id)
	if isAnyOf(err, orderdb.ErrNotFound, orderdb.ErrAlreadyExists) {
		return nil, status.Error(codes.Unavailable, "try again") // want `NotFound.*wrongcode/not-found`
	}
	return &shopv1.DeleteOrderResponse{}, err
}

var shared = sync.OnceValue(func() *grpc.Server { return grpc.NewServer(grpc.UnaryInterceptor(chain(pass, mapErrors, pass))) })

func add[T any](register func(grpc.ServiceRegistrar, T), service T) { register(shared(), service) }

func main() { add[shopv1.ShopServer](shopv1.RegisterShopServer, &server{}) }
