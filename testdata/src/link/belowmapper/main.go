// Command belowmapper has one server whose interceptor gives the codes, and one with none.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type mapped struct {
	shopv1.UnimplementedShopServer
	closed bool
}

func (s *mapped) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.closed {
		return nil, errors.New("the till is closed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *mapped) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	return &shopv1.Order{}, nil
}

type bare struct{ shopv1.UnimplementedShopServer }

func (s *bare) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("the till is closed") // want `unknownuse/plain-error`
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(translate)), &mapped{})
	shopv1.RegisterShopServer(grpc.NewServer(), &bare{})
}
