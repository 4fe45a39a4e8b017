// Command reread reads a row back after its insert has met that row.
package main

import (
	"context"
	"database/sql"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errTaken = errors.New("taken")

type store struct{ db *sql.DB }

func (s *store) Create(ctx context.Context, id string) error {
	if _, err := s.db.ExecContext(ctx, "INSERT INTO carts (id) VALUES ($1)", id); err != nil {
		return errTaken
	}
	return nil
}

func (s *store) Get(ctx context.Context, id string) error {
	return s.db.QueryRowContext(ctx, "SELECT id FROM carts WHERE id = $1", id).Scan(&id)
}

type server struct {
	shopv1.UnimplementedShopServer
	store *store
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.store.Create(ctx, req.Id); errors.Is(err, errTaken) {
		if err := s.store.Get(ctx, req.Id); err != nil {
			return nil, status.Error(codes.Internal, "the store failed")
		}
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{store: &store{&sql.DB{}}}) }
