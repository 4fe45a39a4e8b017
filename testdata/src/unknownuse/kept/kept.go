// Package kept has error variables whose addresses may be kept in a list, through which other code can change them.
package kept

import (
	"context"
	"errors"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	fill func(destinations []any)
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	var paid shopv1.PayResponse
	err := errors.New("printer jam")
	s.fill([]any{&paid})
	return &paid, err // want `unknownuse/plain-error`
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	var session shopv1.LoginResponse
	var err error
	destinations := []any{&session, &err}
	err = errors.New("printer jam")
	s.fill(destinations)
	return &session, err
}
