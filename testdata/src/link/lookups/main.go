// Command lookups finds an entity, or fails to, in ways that have no flag to test.
package main

import (
	"context"
	"database/sql"
	"errors"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/redis/go-redis/v9"
	"golang.org/x/sync/singleflight"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errNotFound = errors.New("refus 1")
	errExists   = errors.New("refus 2")
	db          *sql.DB
	cache       *redis.Client
	orders      []*shopv1.Order
)

func findOrder(id string) (*shopv1.Order, error) {
	for _, order := range orders {
		if order.Id == id {
			return order, nil
		}
	}
	return nil, errNotFound
}

func requireAffected(result sql.Result) error {
	if count, _ := result.RowsAffected(); count == 0 {
		return errNotFound
	}
	return nil
}

func remove(ctx context.Context, id string) error {
	result, err := db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", id)
	if err != nil {
		return err
	}
	return requireAffected(result)
}

func add(order *shopv1.Order) error {
	if _, err := findOrder(order.Id); err == nil {
		return errExists
	}
	orders = append(orders, order)
	return nil
}

func isTaken(err error) bool {
	var refusal *pgconn.PgError
	return errors.As(err, &refusal) && refusal.Code == "23505"
}

func isOther(err error) bool { return !errors.Is(err, sql.ErrNoRows) && err != nil }

type server struct {
	shopv1.UnimplementedShopServer
	flights singleflight.Group
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err, _ := s.flights.Do(req.Id, func() (any, error) { return findOrder(req.Id) })
	if err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `a missing entity.*NotFound`
	}
	return order.(*shopv1.Order), nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := remove(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `does not map .*errNotFound.*wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := add(req.Order); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `a duplicate.*AlreadyExists`
	}
	_, err := db.ExecContext(ctx, "INSERT INTO mails (address) VALUES ($1)", req.Order.CustomerEmail)
	if isTaken(err) {
		return nil, status.Error(codes.InvalidArgument, "refus 3") // want `a duplicate.*wrongcode/already-exists`
	}
	if err != nil && strings.Contains(err.Error(), "Duplicate entry") {
		return nil, status.Error(codes.InvalidArgument, "refus 4") // want `a duplicate.*wrongcode/already-exists`
	}
	return req.Order, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := cache.Get(ctx, req.OrderId).Err(); err != nil {
		return nil, status.Error(codes.Internal, "the cache failed") // want `does not map redis.Nil.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := cache.Get(ctx, req.Filter).Err(); err != nil && !errors.Is(err, redis.Nil) {
		return nil, status.Error(codes.Internal, "the cache failed")
	}
	if err := db.QueryRowContext(ctx, "SELECT 1 FROM shops WHERE id = $1", req.PageToken).Scan(new(int)); isOther(err) {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
