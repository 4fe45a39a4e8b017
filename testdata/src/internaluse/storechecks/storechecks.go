// Package storechecks has a store that checks what the request gives it.
package storechecks

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errCursor = errors.New("cannot resume")

type store struct{ db *sql.DB }

func (s store) remove(ctx context.Context, id string) error {
	if id == "" {
		return errors.New("id is required")
	}
	_, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = ?", id)
	return err
}

func (s store) page(ctx context.Context, cursor string) error {
	var known bool
	if err := s.db.QueryRowContext(ctx, "SELECT EXISTS(SELECT 1 FROM cursors WHERE id = ?)", cursor).Scan(&known); err != nil {
		return err
	}
	if !known {
		return errCursor
	}
	return nil
}

type server struct {
	shopv1.UnimplementedShopServer
	store store
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.store.remove(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `a request with no id.*give that one InvalidArgument`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The store's check can't fail after the handler's.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.GetOrderId() == "" {
		return nil, status.Error(codes.InvalidArgument, "order_id is required")
	}
	if err := s.store.remove(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.store.page(ctx, req.PageToken); errors.Is(err, errCursor) {
		return nil, status.Error(codes.InvalidArgument, "start again")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// Only ListOrders says what the sentinel means.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.store.page(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `give that one InvalidArgument, as the project does at storechecks.go:\d+`
	}
	return &shopv1.Order{}, nil
}
