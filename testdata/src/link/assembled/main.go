// Command assembled builds its servers in roundabout ways.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var orders map[string]bool

func find(id string) error {
	if !orders[id] {
		return orderdb.ErrNotFound
	}
	return nil
}

func mapErrors(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

func abort(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if status.Code(err) == codes.NotFound {
		return nil, status.Error(codes.Aborted, "try again")
	}
	return resp, err
}

// nest puts the first interceptor outermost.
func nest(all ...grpc.UnaryServerInterceptor) grpc.ServerOption {
	return grpc.UnaryInterceptor(func(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
		for i := len(all) - 1; i >= 0; i-- {
			link, inner := all[i], next
			next = func(ctx context.Context, req any) (any, error) { return link(ctx, req, info, inner) }
		}
		return next(ctx, req)
	})
}

type mapperInside struct{ shopv1.UnimplementedShopServer }

func (s *mapperInside) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `turns into Aborted.*wrongcode/not-found`
}

type mapperOutside struct{ shopv1.UnimplementedShopServer }

func (s *mapperOutside) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(nest(abort, mapErrors)), &mapperInside{})
	shopv1.RegisterShopServer(grpc.NewServer(nest(mapErrors, abort)), &mapperOutside{})
	serveOptional()
	serveRegistry()
	serveConnect()
}
