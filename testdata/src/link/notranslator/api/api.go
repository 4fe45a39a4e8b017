// Package api is registered on a server whose options cannot be seen, in a module that translates nothing.
package api

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

// Server serves the shop.
type Server struct{ shopv1.UnimplementedShopServer }

// That the module has no translator does not mean that the options have none.
func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("printer jam")
}
