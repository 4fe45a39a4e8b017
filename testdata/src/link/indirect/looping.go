package main

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type looping struct {
	shopv1.UnimplementedShopServer
	slots []chan string
}

func (s *looping) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	for _, slot := range s.slots {
		if len(slot) == 0 {
			return &shopv1.DeleteOrderResponse{}, nil
		}
	}
	return nil, status.Error(codes.Internal, "the order is in use") // want `FailedPrecondition`
}

func (s *looping) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	for _, slot := range s.slots {
		if len(slot) == 0 {
			return &shopv1.PayResponse{}, nil
		}
	}
	return nil, status.Error(codes.FailedPrecondition, "the order is in use")
}

func (s *looping) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	for _, slot := range s.slots {
		if len(slot) == 0 {
			return &shopv1.Order{}, nil
		}
	}
	return nil, status.Error(codes.Internal, "no slot answered")
}
