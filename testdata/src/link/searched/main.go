// Command searched has a mapper that searches the text of every error.
package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var (
	errNoShelf = errors.New("no such shelf")
	errNoCrate = errors.New("no such crate")
	errLabel   = errors.New("the label already exists, and must be unique")
)

type server struct {
	shopv1.UnimplementedShopServer
	db      *sql.DB
	shelves map[string]map[string]int
}

func isTaken(err error) bool {
	return !errors.Is(err, sql.ErrNoRows) && strings.Contains(strings.ToLower(err.Error()), "unique")
}

func toStatus(err error) error {
	switch {
	case isTaken(err):
		return status.Error(codes.AlreadyExists, "taken")
	case errors.Is(err, errNoCrate):
		return status.Error(codes.NotFound, "no such crate")
	}
	return status.Error(codes.Internal, "the store failed")
}

func (s *server) slot(shelf, slot string) (int, error) {
	if slots, ok := s.shelves[shelf]; ok {
		if count, ok := slots[slot]; ok {
			return count, nil
		}
	}
	return 0, fmt.Errorf("look up %s: %w", shelf, errNoShelf)
}

// DeleteOrder has an error without the word.
func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.slot(req.Id, req.Etag); err != nil {
		return nil, toStatus(err) // want `errNoShelf.*use NotFound.*wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

// CreateOrder has one with it.
func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, ok := s.shelves[req.Order.Id]; ok {
		return nil, toStatus(errLabel)
	}
	return &shopv1.Order{}, nil
}

func (s *server) crate(ctx context.Context, id string) error {
	err := s.db.QueryRowContext(ctx, "SELECT 1 FROM bins WHERE id = $1", id).Scan(new(int))
	if errors.Is(err, sql.ErrNoRows) {
		return errNoCrate
	}
	return err
}

// GetOrder has mapped its missing row. That isTaken asks for one does not bring it back.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.crate(ctx, req.Id); err != nil {
		return nil, toStatus(err)
	}
	return &shopv1.Order{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
