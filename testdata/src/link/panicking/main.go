// Command panicking has handlers that panic with a status.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func passOn(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if recovered, ok := recover().(error); ok {
			err = recovered
		}
	}()
	return next(ctx, req)
}

func replace(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if recover() != nil {
			err = status.Error(codes.Internal, "the server failed")
		}
	}()
	return next(ctx, req)
}

type passed struct{ shopv1.UnimplementedShopServer }

func (s *passed) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents > 100 {
		panic(status.Error(codes.Aborted, "try again"))
	}
	return &shopv1.PayResponse{}, nil
}

type replaced struct{ shopv1.UnimplementedShopServer }

func (s *replaced) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents > 100 {
		panic(status.Error(codes.Aborted, "try again"))
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(passOn)), &passed{})
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(replace)), &replaced{})
}
