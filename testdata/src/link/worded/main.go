// Command worded gives its evidence indirectly: in a sentinel, in an option of a constructor, or through an interface.
package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/jackc/pgx/v5/pgconn"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"gorm.io/gorm"

	"example.com/fixtures/src/shopv1"
)

type option func(*string)

func withMessage(text string) option { return func(message *string) { *message = text } }

func invalid(options ...option) error {
	var message string
	for _, apply := range options {
		apply(&message)
	}
	return status.Error(codes.InvalidArgument, message)
}

var (
	errGone      = errors.New("order not found")
	isConstraint func(error) bool
)

func breaksConstraint(err error) bool { return isConstraint(err) }

type server struct {
	shopv1.UnimplementedShopServer
	db      *sql.DB
	orm     *gorm.DB
	decoder decoder
	orders  map[string]*shopv1.Order
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.orders[req.OrderId].GetEtag() == req.OrderId {
		return nil, status.Error(codes.AlreadyExists, errGone.Error()) // want `use NotFound.*wrongcode/not-found`
	}
	return &shopv1.PayResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.ExecContext(ctx, "INSERT INTO orders (id) VALUES ($1)", req.Order.Id); err != nil {
		if breaksConstraint(err) {
			return nil, invalid(withMessage("the order already exists")) // want `use AlreadyExists.*wrongcode/already-exists`
		}
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return req.Order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.db.ExecContext(ctx, "DELETE FROM orders WHERE id = $1", req.Id); err != nil {
		if breaksConstraint(err) {
			return nil, invalid(withMessage("the order is in use")) // want `use FailedPrecondition.*wrongcode/precondition`
		}
		return nil, status.Error(codes.Internal, "the store failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// The statement gives its row whatever the subquery finds.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	const query = "INSERT INTO visits (name, n) VALUES ($1, (SELECT count(*) FROM visits WHERE name = $1)) RETURNING token"
	var token string
	err := s.db.QueryRowContext(ctx, query, req.Username).Scan(&token)
	return &shopv1.LoginResponse{Token: token}, err // want `use Internal, or Unavailable for an outage`
}

type decoder interface {
	Key(*shopv1.GetOrderRequest) (string, error)
}

type plainDecoder struct{}

func (plainDecoder) Key(req *shopv1.GetOrderRequest) (string, error) { return req.Id, nil }

// The key is the request's, although it has been through an interface.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	key, _ := s.decoder.Key(req)
	if err := s.db.QueryRowContext(ctx, "SELECT etag FROM orders WHERE id = $1", key).Scan(&key); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `sql.ErrNoRows.*use NotFound`
	}
	return &shopv1.Order{}, nil
}

func (s *server) touch(ctx context.Context, id string) error {
	count, err := gorm.G[shopv1.Item](s.orm).Where("sku = ?", id).Update(ctx, "seen", true)
	if err != nil {
		return err
	}
	if count == 0 {
		return errors.New("item not found")
	}
	return nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.touch(ctx, req.Filter); err != nil {
		return nil, status.Error(codes.Internal, "the store failed") // want `a missing entity.*use NotFound`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream grpc.ServerStreamingServer[shopv1.Order]) error {
	_, err := gorm.G[shopv1.Item](s.orm).Where("sku = ?", req.Filter).First(stream.Context())
	if err != nil {
		return status.Error(codes.Internal, "the store failed") // want `gorm.ErrRecordNotFound.*use NotFound`
	}
	_, err = s.db.ExecContext(stream.Context(), "INSERT INTO watchers (name) VALUES (?)", req.PageToken)
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) && refusal.Code == "23505" {
		if refusal.ConstraintName == "watchers_name_key" {
			return status.Error(codes.AlreadyExists, "the name is taken")
		}
		return status.Error(codes.Internal, "two ids have met")
	}
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{decoder: plainDecoder{}}) }
