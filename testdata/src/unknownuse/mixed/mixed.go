// Package mixed returns several causes from one place.
package mixed

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/google/uuid"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errPermissionDenied = errors.New("permission denied")

type server struct {
	shopv1.UnimplementedShopServer
	db      *sql.DB
	isClerk func(context.Context) bool
	printer *os.File
}

func (s *server) void(ctx context.Context, number string) error {
	n, err := strconv.ParseInt(number, 10, 64)
	if err != nil {
		return err
	}
	if !s.isClerk(ctx) {
		return errPermissionDenied
	}
	_, err = s.db.ExecContext(ctx, "DELETE FROM orders WHERE number = ?", n)
	return err
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.void(ctx, req.GetId()) // want `use InvalidArgument for that, PermissionDenied for a caller who lacks the right \(mixed.errPermissionDenied, mixed.go:\d+\), and Internal for the server's own failures`
}

func (s *server) archive(ctx context.Context, id string) error {
	if id == "" {
		return errors.New("id is required")
	}
	key, err := uuid.Parse(id)
	if err != nil {
		return fmt.Errorf("order id: %w", err)
	}
	_, err = s.db.ExecContext(ctx, "UPDATE orders SET archived = 1 WHERE id = ?", key)
	return err
}

// Only the database can fail by now.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if req.GetOrderId() == "" {
		return nil, status.Error(codes.InvalidArgument, "order_id is required")
	}
	if _, err := uuid.Parse(req.OrderId); err != nil {
		return nil, status.Error(codes.InvalidArgument, "order_id is malformed")
	}
	return &shopv1.PayResponse{}, s.archive(ctx, req.OrderId) // want `; use Internal, or Unavailable for an outage`
}

// Another field was checked.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := uuid.Parse(req.PageToken); err != nil {
		return nil, status.Error(codes.InvalidArgument, "page_token is malformed")
	}
	return &shopv1.ListOrdersResponse{}, s.archive(ctx, req.Filter) // want `; use InvalidArgument for that, and Internal for the server's own failures`
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if s.printer == nil {
		return nil, errors.New("no printer") // want `nothing in the request bears on it, so use Internal for a fault`
	}
	if err := s.void(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Unknown, "it failed") // want `use InvalidArgument for that, PermissionDenied for .*unknownuse/explicit`
	}
	return &shopv1.Order{}, nil
}
