// Command timedout has one interceptor that finds the call ended, inside another that gives such errors their codes.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func watch(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return resp, err
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return nil, status.FromContextError(err).Err()
	}
	return resp, err
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.Internal, "id is required") // want `internaluse/request-check`
	}
	return &shopv1.Order{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.ChainUnaryInterceptor(translate, watch)), &server{})
}
