// Package misses has lookups that miss, where the entity may or may not be what is absent.
package misses

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1.UnimplementedShopServer
	orders map[string]*shopv1.Order
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, ok := s.orders[req.Id]
	if !ok {
		return nil, status.Error(codes.Internal, "lookup failed") // want `wrongcode/not-found`
	}
	if order.Etag == "" {
		return nil, status.Errorf(codes.Internal, "etag of %s not found", req.Id)
	}
	if len(order.Items) == 0 {
		return nil, status.Errorf(codes.Internal, "items of %s not found", req.Id) // want `wrongcode/not-found`
	}
	return order, nil
}

type proxy struct {
	shopv1.UnimplementedShopServer
	backend shopv1.ShopClient
}

// A backend says NotFound with a status. A nil response is its fault.
func (s *proxy) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.backend.GetOrder(ctx, req)
	if err != nil {
		return nil, err
	}
	if order == nil {
		return nil, status.Error(codes.Internal, "the backend said nothing")
	}
	return order, nil
}

type dispatcher struct {
	shopv1.UnimplementedShopServer
	byKind map[string]*shopv1.Order
}

func (s *dispatcher) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	template, ok := s.byKind[req.Id]
	if !ok {
		return nil, status.Error(codes.Internal, "no template: kind is not configured")
	}
	return template, nil
}

type searcher struct {
	shopv1.UnimplementedShopServer
	orders []*shopv1.Order
}

func (s *searcher) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	for _, order := range s.orders {
		if order.Id == req.Id {
			return order, nil
		}
	}
	return nil, status.Error(codes.Internal, "order not found") // want `wrongcode/not-found`
}

func (s *searcher) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	for _, order := range s.orders {
		if order.State == shopv1.State_STATE_OPEN {
			return &shopv1.PayResponse{}, nil
		}
	}
	return nil, status.Error(codes.Internal, "till not found")
}

type creator struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

// What it has just made must be there.
func (s *creator) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Order.Id); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed")
	}
	return &shopv1.Order{}, nil
}
