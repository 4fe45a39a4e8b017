// Command nouser answers calls that have no user.
package main

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type key string

func currentUser(ctx context.Context) (string, bool) {
	name, ok := ctx.Value(key("user")).(string)
	return name, ok
}

type agreed struct{ shopv1.UnimplementedShopServer }

func (s *agreed) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, ok := currentUser(ctx); !ok {
		return nil, status.Error(codes.Unauthenticated, "not for you")
	}
	return &shopv1.Order{}, nil
}

func (s *agreed) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, ok := currentUser(ctx); !ok {
		return nil, status.Error(codes.Unauthenticated, "not for you")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *agreed) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, ok := currentUser(ctx); !ok {
		return nil, status.Error(codes.Unauthenticated, "not for you")
	}
	return &shopv1.Order{}, nil
}

func (s *agreed) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, ok := currentUser(ctx); !ok {
		return nil, status.Error(codes.PermissionDenied, "not for you") // want `Unauthenticated.*wrongcode/unauthenticated`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *agreed) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, ok := currentUser(ctx); !ok {
		return nil, status.Error(codes.Unauthenticated, "not for you")
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *agreed) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if name, ok := currentUser(ctx); !ok || name != "admin" {
		return nil, status.Error(codes.PermissionDenied, "not for you") // want `no user.*wrongcode/unauthenticated`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The project has no habit about this one.
func visitor(ctx context.Context) (string, bool) {
	name, ok := ctx.Value(key("visitor")).(string)
	return name, ok
}

type split struct{ shopv1.UnimplementedShopServer }

func (s *split) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, ok := visitor(ctx); !ok {
		return nil, status.Error(codes.Unauthenticated, "not for you")
	}
	return &shopv1.Order{}, nil
}

func (s *split) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, ok := visitor(ctx); !ok {
		return nil, status.Error(codes.PermissionDenied, "not for you")
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &agreed{})
	shopv1.RegisterShopServer(grpc.NewServer(), &split{})
}
