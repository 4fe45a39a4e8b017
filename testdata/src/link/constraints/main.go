// Command constraints hands values of the request to a database, whose migrations say what it refuses.
package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *server) find(ctx context.Context, id string) (label string, err error) {
	err = s.db.QueryRowContext(ctx, "SELECT label FROM parcels WHERE id = $1", id).Scan(&label)
	return label, err
}

func toStatus(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return status.Error(codes.NotFound, "no such parcel")
	}
	return status.Error(codes.Internal, "the store failed")
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, status.Error(codes.InvalidArgument, "id is required")
	}
	if _, err := s.find(ctx, req.Id); err != nil {
		return nil, toStatus(err) // want `uuid column parcels\(id\).*use InvalidArgument.*wrongcode/constraint`
	}
	// The first statement has met a malformed id already.
	if _, err := s.db.ExecContext(ctx, "UPDATE parcels SET seen = true WHERE id = $1", req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := uuid.Validate(req.Id); err != nil {
		return nil, status.Error(codes.InvalidArgument, "id is no UUID")
	}
	if _, err := s.find(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	if _, err := s.find(ctx, uuid.NewSHA1(uuid.NameSpaceURL, []byte(req.Etag)).String()); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

const (
	insertLabel = "INSERT INTO parcels (label) VALUES ($1)"
	insertDepot = "INSERT INTO parcels (depot) VALUES ($1)"
)

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.ExecContext(ctx, insertLabel, req.Order.Etag); err != nil {
		return nil, toStatus(err) // want `unique key parcels\(label\).*use AlreadyExists.*wrongcode/constraint`
	}
	if _, err := s.db.ExecContext(ctx, insertDepot, req.Order.LastError); err != nil {
		return nil, toStatus(err) // want `foreign key parcels\(depot\).*use NotFound.*wrongcode/constraint`
	}
	if _, err := s.db.ExecContext(ctx, insertLabel, uuid.NewString()); err != nil {
		return nil, toStatus(err)
	}
	return req.Order, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	_, err := s.db.ExecContext(ctx, insertLabel, req.OrderId)
	var refusal *pgconn.PgError
	if errors.As(err, &refusal) && refusal.Code == "23505" {
		return nil, status.Error(codes.AlreadyExists, "the label is taken")
	} else if err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.PayResponse{}, nil
}

// Only a race gets past the lookup.
func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	var depot string
	if err := s.db.QueryRowContext(ctx, "SELECT name FROM depots WHERE name = $1", req.Username).Scan(&depot); err != nil {
		return nil, toStatus(err)
	}
	if _, err := s.db.ExecContext(ctx, insertDepot, req.Username); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.LoginResponse{}, nil
}

// The query's error shows only when its row is read.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	row := s.db.QueryRowContext(ctx, "SELECT label FROM parcels WHERE id = $1", req.Filter)
	if _, err := uuid.Parse(req.Filter); err != nil {
		return nil, status.Error(codes.InvalidArgument, "filter is no UUID")
	}
	var label string
	if err := row.Scan(&label); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func isTaken(err error) bool {
	var refusal *pgconn.PgError
	return errors.As(err, &refusal) && refusal.Code == "23505"
}

// A repeat is no failure here.
func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream grpc.ServerStreamingServer[shopv1.Order]) error {
	if _, err := s.db.ExecContext(stream.Context(), insertLabel, req.Filter); err != nil && !isTaken(err) {
		return toStatus(err)
	}
	return nil
}

type problems []string

func (p *problems) needID(text string) {
	if uuid.Validate(text) != nil {
		*p = append(*p, text)
	}
}

func (s *server) ImportOrders(stream grpc.ClientStreamingServer[shopv1.Order, shopv1.ImportOrdersResponse]) error {
	order, err := stream.Recv()
	if err != nil {
		return err
	}
	var found problems
	if found.needID(order.Etag); len(found) > 0 || order.LastError != "north" && order.LastError != "south" {
		return status.Error(codes.InvalidArgument, "the order is malformed")
	}
	order.Id = uuid.NewString()
	const query = "UPDATE parcels SET id = $1, depot = $2 WHERE id = $3"
	if _, err := s.db.ExecContext(stream.Context(), query, order.GetId(), order.LastError, order.Etag); err != nil {
		return toStatus(err)
	}
	return nil
}

type lister struct {
	shopv1.UnimplementedShopServer
	db *sql.DB
}

func (s *lister) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	rows, err := s.db.QueryContext(stream.Context(), "SELECT label FROM parcels WHERE id = $1", req.Filter)
	if err != nil {
		return toStatus(err) // want `uuid column parcels\(id\)`
	}
	for rows.Next() {
		if err := rows.Scan(new(string)); err != nil {
			return status.Error(codes.Internal, "the row is corrupt")
		}
	}
	return nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
