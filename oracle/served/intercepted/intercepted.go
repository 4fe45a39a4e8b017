// Package intercepted has handlers that fail with NotFound, behind interceptors that return each kind of error instead.
package intercepted

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func missing() error { return status.Error(codes.NotFound, "no such order") }

// Servers returns the servers by the name of their handlers' type.
func Servers() map[string]*grpc.Server {
	return map[string]*grpc.Server{
		"plain":       plainServer(),
		"wrapped":     wrappedServer(),
		"flattened":   flattenedServer(),
		"overwritten": overwrittenServer(),
		"cancelled":   cancelledServer(),
		"okCode":      okCodeServer(),
	}
}

type plain struct{ shopv1.UnimplementedShopServer }

func (s *plain) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *plain) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func plainServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, errors.New("printer jam")
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return errors.New("printer jam")
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &plain{})
	return s
}

type wrapped struct{ shopv1.UnimplementedShopServer }

func (s *wrapped) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *wrapped) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func wrappedServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, fmt.Errorf("%s: %w", info.FullMethod, err)
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return fmt.Errorf("%s: %w", info.FullMethod, err)
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &wrapped{})
	return s
}

type flattened struct{ shopv1.UnimplementedShopServer }

func (s *flattened) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *flattened) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func flattenedServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, fmt.Errorf("%s: %v", info.FullMethod, err) //nolint:errorlint // flattening is the kind under test
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, info *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return fmt.Errorf("%s: %v", info.FullMethod, err) //nolint:errorlint // flattening is the kind under test
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &flattened{})
	return s
}

type overwritten struct{ shopv1.UnimplementedShopServer }

func (s *overwritten) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *overwritten) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func overwrittenServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, status.Errorf(codes.Internal, "%v", err)
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return status.Errorf(codes.Internal, "%v", err)
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &overwritten{})
	return s
}

type cancelled struct{ shopv1.UnimplementedShopServer }

func (s *cancelled) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *cancelled) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func cancelledServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, fmt.Errorf("wait: %w", context.Canceled)
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return fmt.Errorf("wait: %w", context.Canceled)
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &cancelled{})
	return s
}

type okCode struct{ shopv1.UnimplementedShopServer }

func (s *okCode) GetOrder(_ context.Context, _ *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, missing()
}

func (s *okCode) WatchOrders(_ *shopv1.ListOrdersRequest, _ shopv1.Shop_WatchOrdersServer) error {
	return missing()
}

func okCodeServer() *grpc.Server {
	s := grpc.NewServer(
		grpc.UnaryInterceptor(func(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
			resp, err := handler(ctx, req)
			if err != nil {
				return &shopv1.Order{}, status.Error(codes.OK, err.Error())
			}
			return resp, nil
		}),
		grpc.StreamInterceptor(func(srv any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handler grpc.StreamHandler) error {
			if err := handler(srv, stream); err != nil {
				return status.Error(codes.OK, err.Error())
			}
			return nil
		}),
	)
	shopv1.RegisterShopServer(s, &okCode{})
	return s
}
