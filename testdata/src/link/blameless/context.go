package main

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type waiting struct{ shopv1.UnimplementedShopServer }

func wait(ctx context.Context, ready chan bool) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-ready:
		return nil
	}
}

var ready chan bool

func (s *waiting) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := wait(ctx, ready); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `wrongcode/context`
	}
	return &shopv1.Order{}, nil
}

func (s *waiting) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	limited, cancel := context.WithTimeout(ctx, 1e9)
	defer cancel()
	if err := wait(limited, ready); err != nil {
		if ctx.Err() != nil {
			return nil, status.FromContextError(ctx.Err()).Err()
		}
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *waiting) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := wait(ctx, ready); err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, status.Error(codes.Internal, err.Error())
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func work(ctx context.Context) error {
	if err := wait(ctx, ready); err != nil {
		return err
	}
	return db.Vacuum(ctx)
}

func (s *waiting) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	err := work(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, status.Error(codes.Internal, err.Error())
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

type key string

type values struct{ shopv1.UnimplementedShopServer }

func (s *values) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, ok := ctx.Value(key("region")).(string); !ok {
		return nil, errors.New("no region in the context")
	}
	return &shopv1.Order{}, nil
}

func (s *values) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, ok := ctx.Value(key("token")).(string); !ok {
		return nil, errors.New("missing credentials") // want `Unauthenticated.*unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}
