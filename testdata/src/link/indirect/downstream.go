package main

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type downstream struct {
	shopv1.UnimplementedShopServer
	client shopv1.ShopClient
}

func (s *downstream) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.client.GetOrder(ctx, req); err != nil {
		return nil, status.Error(codes.InvalidArgument, "the lookup failed") // want `wrongcode/server-fault`
	}
	return &shopv1.Order{}, nil
}

func (s *downstream) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	_, err := s.client.Pay(ctx, req)
	if status.Code(err) == codes.InvalidArgument {
		return nil, status.Error(codes.InvalidArgument, "the payment was refused")
	}
	return &shopv1.PayResponse{}, err
}
