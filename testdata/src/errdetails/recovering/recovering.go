// Package recovering is checked with the rule that wants panics turned into Internal.
package recovering

import (
	"context"
	"log"

	"github.com/grpc-ecosystem/go-grpc-middleware/v2/interceptors/recovery"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func logCalls(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	log.Println(info.FullMethod)
	return handler(ctx, req)
}

func rescue(err *error) {
	if recover() != nil {
		*err = status.Error(codes.Internal, "the server failed")
	}
}

func rescueUnary(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (resp any, err error) {
	defer func() {
		if recover() != nil {
			err = status.Error(codes.Internal, "the server failed")
		}
	}()
	return handler(ctx, req)
}

func rescueStream(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) (err error) {
	defer rescue(&err)
	return handler(srv, stream)
}

type server struct{ shopv1.UnimplementedShopServer }

func Bare() {
	s := grpc.NewServer() // want `errdetails/no-recovery`
	shopv1.RegisterShopServer(s, &server{})
}

func Logging() {
	s := grpc.NewServer(grpc.UnaryInterceptor(logCalls)) // want `errdetails/no-recovery`
	shopv1.RegisterShopServer(s, &server{})
}

func ByHand() {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(logCalls, rescueUnary), grpc.StreamInterceptor(rescueStream))
	shopv1.RegisterShopServer(s, &server{})
}

func ByMiddleware() {
	internal := recovery.WithRecoveryHandler(func(any) error { return status.Error(codes.Internal, "the server failed") })
	s := grpc.NewServer(
		grpc.ChainUnaryInterceptor(recovery.UnaryServerInterceptor(internal)),
		grpc.ChainStreamInterceptor(recovery.StreamServerInterceptor(internal)),
	)
	shopv1.RegisterShopServer(s, &server{})
}

// The caller's options may recover.
func Unknown(options ...grpc.ServerOption) {
	shopv1.RegisterShopServer(grpc.NewServer(options...), &server{})
}
