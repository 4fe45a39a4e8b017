// Package recovered gives a panic a code with go-grpc-middleware's recovery.
package recovered

import (
	"context"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "panic" {
		panic("printer on fire")
	}
	return &shopv1.Order{}, store.Lock(req.GetId())
}

func (*server) Login(_ context.Context, _ *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, nil
}

func onPanic(any) error { return status.Error(codes.Internal, "the server failed") }

// NewServer serves the shop.
func NewServer() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(recovery.UnaryServerInterceptor(recovery.WithRecoveryHandler(onPanic))))
	shopv1.RegisterShopServer(s, &server{})
	return s
}
