package main

import (
	"context"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func authorize(ctx context.Context, id string) error {
	if !slices.Contains(metadata.ValueFromIncomingContext(ctx, "owns"), id) {
		return status.Error(codes.PermissionDenied, "it is not yours")
	}
	return nil
}

type hiding struct{ shopv1.UnimplementedShopServer }

func (s *hiding) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := authorize(ctx, req.Id); err != nil {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.Order{}, nil
}

func (s *hiding) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := authorize(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `PermissionDenied.*lostcode/overwritten`
	}
	return &shopv1.PayResponse{}, nil
}
