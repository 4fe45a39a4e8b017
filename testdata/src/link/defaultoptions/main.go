// Command defaultoptions keeps the options of its servers in package-level slices.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errGone = errors.New("order not found")

func translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (resp any, err error) {
	resp, err = next(ctx, req)
	if errors.Is(err, errGone) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

type mapped struct{ shopv1.UnimplementedShopServer }

func (s *mapped) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errGone
}

type bare struct{ shopv1.UnimplementedShopServer }

func (s *bare) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errGone // want `unknownuse/`
}

var (
	defaultOpts = []grpc.ServerOption{grpc.MaxRecvMsgSize(1 << 20), grpc.ChainUnaryInterceptor(translate)}
	bareOpts    = []grpc.ServerOption{grpc.MaxRecvMsgSize(1 << 20)}
)

func newServer(opts ...grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(defaultOpts, opts...)...)
}

func newBareServer(opts ...grpc.ServerOption) *grpc.Server {
	return grpc.NewServer(append(bareOpts, opts...)...)
}

func main() {
	shopv1.RegisterShopServer(newServer(grpc.MaxConcurrentStreams(8)), &mapped{})
	shopv1.RegisterShopServer(newBareServer(grpc.MaxConcurrentStreams(8)), &bare{})
}
