// Package api leaves its codes to an interceptor that it does not import.
package api

import (
	"context"
	"fmt"
	"strconv"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

// Server serves the shop.
type Server struct {
	shopv1.UnimplementedShopServer
	DB *orderdb.DB
}

func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.DB.Find(ctx, req.Id); err != nil {
		return nil, fmt.Errorf("find: %w", err)
	}
	return &shopv1.Order{}, nil
}

func (s *Server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := strconv.Atoi(req.PageToken); err != nil {
		return nil, err // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.ListOrdersResponse{}, s.DB.Vacuum(ctx)
}

func (s *Server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.DB.Insert(ctx, req.GetOrder().GetId()); err != nil {
		return nil, err // want `AlreadyExists.*wrongcode/(unmapped|already-exists)`
	}
	return req.Order, nil
}

// The interceptor is for unary calls.
func (s *Server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return s.DB.Vacuum(stream.Context()) // want `unknownuse/plain-error`
}
