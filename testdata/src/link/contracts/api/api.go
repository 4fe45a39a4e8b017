// Package api holds handlers whose contracts are complete, and some whose contracts cannot be.
package api

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/depot/golangpb"
	"example.com/fixtures/src/shopv1"
)

// Archive has no implementation in the module.
type Archive interface{ Store(id string) error }

// Server serves the shop.
type Server struct {
	shopv1.UnimplementedShopServer
	Orders   map[string]*shopv1.Order
	Upstream shopv1.ShopClient
	Archive  Archive
	Code     codes.Code
	Hook     func() error
}

func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	order, ok := s.Orders[req.Id]
	if !ok {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return order, nil
}

func (s *Server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.AmountCents <= 0 {
		return nil, status.Error(codes.InvalidArgument, "the amount must be positive")
	}
	return s.Upstream.Pay(ctx, req)
}

func (s *Server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.Archive.Store(req.Id); err != nil {
		return nil, err
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *Server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	return nil, status.Error(s.Code, "refused")
}

// What is opaque is replaced, so nothing is left unknown.
func (s *Server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := s.Hook(); err != nil {
		return nil, status.Error(codes.Unavailable, "try again later")
	}
	return &shopv1.LoginResponse{}, nil
}

// Depot's names on the wire are in no constant.
type Depot struct {
	golangpb.UnimplementedParcelDepotServer
}

func (*Depot) GetParcel(context.Context, *golangpb.Parcel) (*golangpb.Parcel, error) {
	return nil, status.Error(codes.NotFound, "no such parcel")
}
