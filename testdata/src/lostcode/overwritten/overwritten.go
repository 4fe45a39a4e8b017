// Package overwritten replaces codes with one fixed code.
package overwritten

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/rpcerr"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1.UnimplementedShopServer
	shelf    *stock.Shelf
	upstream shopv1.ShopClient
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, status.Error(codes.Internal, "reserve failed") // want `(NotFound.*FailedPrecondition|FailedPrecondition.*NotFound).*lostcode/overwritten`
	}
	return &shopv1.Order{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	if err := s.shelf.Reserve(req.Filter); err != nil {
		return status.Errorf(codes.Internal, "reserve: %v", err) // want `NotFound.*lostcode/(overwritten|flattened)`
	}
	return nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.shelf.Reserve(req.GetOrder().GetId()); err != nil {
		return nil, rpcerr.Internal("reserve failed") // want `NotFound.*lostcode/overwritten`
	}
	return req.Order, nil
}

// The code is tested first.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	switch err := s.shelf.Reserve(req.Id); status.Code(err) {
	case codes.OK:
		return &shopv1.DeleteOrderResponse{}, nil
	case codes.NotFound:
		return nil, status.Error(codes.FailedPrecondition, "list the product first")
	default:
		return nil, err
	}
}

// A downstream error has no known code.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.upstream.GetOrder(ctx, &shopv1.GetOrderRequest{Id: req.OrderId}); err != nil {
		return nil, status.Errorf(codes.Unavailable, "upstream: %v", err)
	}
	paid, err := s.upstream.Pay(ctx, req)
	if err != nil {
		return nil, status.Errorf(codes.Internal, "upstream: %v", err)
	}
	return paid, nil
}

// The code stays the same.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := s.shelf.Count(req.Filter); err != nil {
		return nil, status.Errorf(codes.NotFound, "count: %v", err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}
