package main

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type replaced struct{ shopv1.UnimplementedShopServer }

func (s *replaced) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := db.Find(ctx, req.Id); err != nil {
		return nil, errors.New("the lookup failed") // want `NotFound.*unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func (s *replaced) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := db.Vacuum(ctx); err != nil {
		return nil, errors.New("the lookup failed") // want `Internal.*unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}
