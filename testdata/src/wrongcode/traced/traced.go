// Package traced waits on contexts that derive from the call's.
package traced

import (
	"context"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type tracer interface {
	Start(ctx context.Context, name string) (context.Context, func())
}

type server struct {
	shopv1.UnimplementedShopServer
	tracer tracer
	paid   chan bool
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	ctx, end := s.tracer.Start(ctx, "pay")
	defer end()
	select {
	case <-ctx.Done():
		return nil, status.Error(codes.Internal, "gave up") // want `wrongcode/context`
	case <-s.paid:
	}
	return &shopv1.PayResponse{}, nil
}

// This deadline is the server's own.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	select {
	case <-ctx.Done():
		return nil, status.Error(codes.Internal, "gave up")
	case <-s.paid:
	}
	return &shopv1.LoginResponse{}, nil
}
