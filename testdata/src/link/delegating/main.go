// Command delegating installs an interceptor that only hands the call to one that logs.
package main

import (
	"context"
	"errors"
	"log"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

func logging(prefix string) grpc.UnaryServerInterceptor {
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		resp, err := handler(ctx, req)
		log.Println(prefix, info.FullMethod, err)
		return resp, err
	}
}

func exceptLogin() grpc.UnaryServerInterceptor {
	logged := logging("shop")
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		if info.FullMethod == shopv1.Shop_Login_FullMethodName {
			return handler(ctx, req)
		}
		return logged(ctx, req, info, handler)
	}
}

func always() grpc.UnaryServerInterceptor {
	logged := logging("audit")
	return func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
		return logged(ctx, req, info, handler)
	}
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("printer jam") // want `unknownuse/plain-error`
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.ChainUnaryInterceptor(always(), exceptLogin())), &server{})
}
