// Package catchall gives one code to every failure of a call.
package catchall

import (
	"context"
	"database/sql"
	"errors"
	"os"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errQuotaExceeded = errors.New("quota exceeded")
	errFrozen        = errors.New("frozen")
)

type server struct {
	shopv1.UnimplementedShopServer
	db      *sql.DB
	used    map[string]int
	frozen  map[string]bool
	refunds bool
	ready   chan struct{}
}

func (s *server) charge(ctx context.Context, id string) error {
	if s.used[id] > 10 {
		return errQuotaExceeded
	}
	if s.frozen[id] {
		return errFrozen
	}
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET paid = 1 WHERE id = ?", id)
	return err
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.charge(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "payment failed") // want `use ResourceExhausted, as the project does at catchall.go:\d+, and FailedPrecondition for .*errFrozen.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	switch err := s.charge(ctx, req.GetOrder().GetId()); {
	case errors.Is(err, errQuotaExceeded):
		return nil, status.Error(codes.ResourceExhausted, "too many payments")
	case errors.Is(err, errFrozen):
		return nil, status.Error(codes.FailedPrecondition, "the order is frozen")
	case err != nil:
		return nil, status.Error(codes.Internal, "payment failed")
	}
	return req.Order, nil
}

func (s *server) refund(ctx context.Context) error {
	if !s.refunds {
		return errors.New("refunds are disabled")
	}
	_, err := s.db.ExecContext(ctx, "UPDATE orders SET paid = 0")
	return err
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.refund(ctx); err != nil {
		return nil, status.Error(codes.Internal, "refund failed") // want `a feature that is switched off.*FailedPrecondition`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) count(ctx context.Context) (n int, err error) {
	select {
	case <-ctx.Done():
		return 0, ctx.Err()
	case <-s.ready:
	}
	return n, s.db.QueryRowContext(ctx, "SELECT count(*) FROM orders").Scan(&n)
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := s.count(ctx); err != nil {
		return nil, status.Error(codes.Internal, "listing failed") // want `give that one Canceled or DeadlineExceeded.*wrongcode/context`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var etag string
	if err := s.db.QueryRowContext(ctx, "SELECT etag FROM orders WHERE id = ?", req.Id).Scan(&etag); err != nil {
		return nil, status.Error(codes.NotFound, "no such order") // want `give that one Internal.*wrongcode/server-fault`
	}
	// A file that the request names may well be absent.
	if _, err := os.Stat(req.Id); err != nil {
		return nil, status.Error(codes.NotFound, "no such receipt")
	}
	return &shopv1.Order{Etag: etag}, nil
}
