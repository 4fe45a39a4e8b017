// Package nointernaluse is checked with internaluse off, so wrongcode takes over.
package nointernaluse

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1.UnimplementedShopServer
	db    *orderdb.DB
	shelf *stock.Shelf
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "" {
		return nil, status.Error(codes.Internal, "id is required") // want `InvalidArgument.*wrongcode/bad-request`
	}
	_, err := s.db.Find(ctx, req.Id)
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.Unknown, "lookup failed") // want `NotFound.*unknownuse/explicit`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := s.shelf.Count(req.Filter); status.Code(err) == codes.NotFound {
		return nil, status.Error(codes.NotFound, "no such product")
	}
	if req.PageSize < 0 {
		return nil, errors.New("page_size must not be negative") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.shelf.Reserve(req.OrderId); err != nil {
		return nil, fmt.Errorf("reserve: %v", err) // want `NotFound.*lostcode/flattened`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, status.Errorf(codes.Unknown, "reserve: %v", err) // want `NotFound.*lostcode/(flattened|overwritten)`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
