// Package api is registered on a server whose options cannot be seen.
package api

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// Server serves the shop.
type Server struct{ shopv1.UnimplementedShopServer }

func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("printer jam")
}

// No interceptor could make this one right.
func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents < 0 {
		return nil, status.Error(codes.Internal, "cannot charge") // want `InvalidArgument.*internaluse/request-check`
	}
	return &shopv1.PayResponse{Success: true}, nil
}
