package plain

import (
	"context"
	"database/sql"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/singleflight"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type routes struct {
	shopv1.UnimplementedShopServer
	db      *orderdb.DB
	flights singleflight.Group
	jammed  bool
}

func (s *routes) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.db.Vacuum(ctx) })
	if err := group.Wait(); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func (s *routes) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	done := make(chan error, 1)
	go func() { done <- s.db.Vacuum(ctx) }()
	select {
	case err := <-done:
		return &shopv1.ListOrdersResponse{}, err // want `unknownuse/plain-error`
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *routes) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := locked(func() error {
		if s.jammed {
			return errJam
		}
		return nil
	})
	return req.Order, err // want `unknownuse/plain-error`
}

var mu sync.Mutex

func locked(work func() error) error {
	mu.Lock()
	defer mu.Unlock()
	return work()
}

func (s *routes) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	step := func(name string) error { return fmt.Errorf("%s jammed", name) }
	if s.jammed {
		return nil, step("shredder") // want `unknownuse/plain-error`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func first[T any](values []T) (T, error) {
	if len(values) == 0 {
		var zero T
		return zero, errJam
	}
	return values[0], nil
}

var receipts []*shopv1.PayResponse

func (s *routes) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return first(receipts) // want `unknownuse/plain-error`
}

func even(n int) error {
	if n == 0 {
		return nil
	}
	return odd(n - 1)
}

func odd(n int) error {
	if n == 0 {
		return errJam
	}
	return even(n - 1)
}

func (s *routes) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, even(len(receipts)) // want `unknownuse/plain-error`
}

func (s *routes) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	_, err, _ := s.flights.Do("spool", func() (any, error) { return nil, errJam })
	return err // want `unknownuse/plain-error`
}

func (s *routes) SyncOrders(stream shopv1.Shop_SyncOrdersServer) error {
	return s.db.InTx(stream.Context(), func(tx *sql.Tx) error { // want `unknownuse/plain-error`
		_, err := tx.Exec("DELETE FROM drafts")
		return err
	})
}

// A status is passed on, but the rest is not given one.
func (s *routes) ImportOrders(stream shopv1.Shop_ImportOrdersServer) error {
	err := s.db.Vacuum(stream.Context())
	if _, ok := status.FromError(err); ok {
		return err
	}
	return err // want `unknownuse/plain-error`
}
