// Package authed refuses callers with go-grpc-middleware's auth.
package authed

import (
	"context"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/auth"
	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, store.Find(req.GetId()) // want `NotFound.*unknownuse/plain-error`
}

func (*server) Login(_ context.Context, _ *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, nil
}

func authenticate(ctx context.Context) (context.Context, error) {
	token, err := auth.AuthFromMD(ctx, "bearer")
	if err != nil {
		return nil, err
	}
	return ctx, store.Lock(token)
}

// NewServer serves the shop.
func NewServer() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(auth.UnaryServerInterceptor(authenticate)))
	shopv1.RegisterShopServer(s, &server{})
	return s
}
