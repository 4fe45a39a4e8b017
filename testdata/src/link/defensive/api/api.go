// Package api returns what its store does.
package api

import (
	"context"

	"example.com/fixtures/src/shopv1"
)

// Store is implemented elsewhere.
type Store interface {
	Charge(ctx context.Context, id string) error
	Forget(ctx context.Context, id string) error
	Open(ctx context.Context, user string) error
}

// Server serves the shop.
type Server struct {
	shopv1.UnimplementedShopServer
	Store Store
}

// The database can fail on any call, however deep it lies.
func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, s.Store.Charge(ctx, req.OrderId) // want `unknownuse/plain-error`
}

// Only a programming error could trigger this check, which lies in a helper of the implementation.
func (s *Server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.Store.Forget(ctx, req.Id)
}

// The same check in the implementation itself gets the same answer.
func (s *Server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, s.Store.Open(ctx, req.Username)
}
