// Command variables installs interceptors that are variables of another package.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"

	"example.com/fixtures/src/link/variables/hooks"
	"example.com/fixtures/src/shopv1"
)

type translated struct{ shopv1.UnimplementedShopServer }

func (s *translated) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("printer jam")
}

type logged struct{ shopv1.UnimplementedShopServer }

func (s *logged) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("printer jam") // want `unknownuse/plain-error`
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(hooks.Translate)), &translated{})
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(hooks.Log)), &logged{})
}
