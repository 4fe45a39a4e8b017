// Package core leaves its codes to a decorator.
package core

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

// Service serves the shop.
type Service struct{ shopv1.UnimplementedShopServer }

func (*Service) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("printer jam")
}

// The decorator only promotes this method.
func (*Service) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return nil, errors.New("printer jam") // want `unknownuse/plain-error`
}
