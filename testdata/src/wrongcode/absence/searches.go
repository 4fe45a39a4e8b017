package absence

import (
	"context"
	"slices"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type searches struct {
	shopv1.UnimplementedShopServer
	cache  sync.Map
	orders []*shopv1.Order
}

func (s *searches) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, ok := s.cache.Load(req.Id)
	if !ok {
		return nil, status.Error(codes.Internal, "lookup failed") // want `NotFound.*wrongcode/not-found`
	}
	return order.(*shopv1.Order), nil
}

func (s *searches) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	at := slices.IndexFunc(s.orders, func(order *shopv1.Order) bool { return order.Id == req.Id })
	if at < 0 {
		return nil, status.Errorf(codes.Internal, "unknown order %s", req.Id) // want `NotFound.*wrongcode/not-found`
	}
	s.orders = slices.Delete(s.orders, at, at+1)
	return &shopv1.DeleteOrderResponse{}, nil
}

type scans struct {
	shopv1.UnimplementedShopServer
	orders []*shopv1.Order
}

func (s *scans) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	for _, order := range s.orders {
		if order.Id == req.Id {
			return order, nil
		}
	}
	return nil, status.Errorf(codes.Internal, "could not find order %s", req.Id) // want `NotFound.*wrongcode/not-found`
}
