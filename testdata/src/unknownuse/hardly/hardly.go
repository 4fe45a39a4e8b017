// Package hardly returns errors that only a broken system gives.
package hardly

import (
	"context"
	"fmt"
	"os"

	"github.com/google/uuid"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func newID() (string, error) {
	id, err := uuid.NewRandom()
	if err != nil {
		return "", fmt.Errorf("new id: %w", err)
	}
	return id.String(), nil
}

func host() (string, error) {
	name, err := os.Hostname()
	if err != nil {
		return "", fmt.Errorf("host: %w", err)
	}
	return name, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if _, err := newID(); err != nil {
		return nil, err
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := host(); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return &shopv1.PayResponse{}, nil
}
