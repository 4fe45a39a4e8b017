// Command concrete has decorators that call the handler directly, or through an interface of their own.
package main

import (
	"context"
	"errors"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errJammed = errors.New("printer jam")

type core struct {
	shopv1.UnimplementedShopServer
	jammed bool
}

func (s *core) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.jammed {
		return nil, errJammed
	}
	return &shopv1.PayResponse{}, nil
}

func (s *core) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("scanner jam") // want `unknownuse/plain-error`
}

// Its decorator only passes the error on, so it is reported here and not there again.
func (s *core) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if s.jammed {
		return nil, errors.New("badge reader jam") // want `unknownuse/plain-error`
	}
	return &shopv1.LoginResponse{}, nil
}

type edge struct {
	shopv1.UnimplementedShopServer
	inner  *core
	orders getter
}

type getter interface {
	GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error)
}

func (s *edge) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return s.orders.GetOrder(ctx, req)
}

func (s *edge) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	paid, err := s.inner.Pay(ctx, req)
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return paid, nil
}

func (s *edge) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	log.Print("login")
	return s.inner.Login(ctx, req)
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &edge{inner: &core{}, orders: &core{}}) }
