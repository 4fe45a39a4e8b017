// Package alike answers different failures in the same words, on purpose.
package alike

import (
	"context"
	"encoding/base64"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errWrongPassword = errors.New("wrong password")

type users struct {
	shopv1.UnimplementedShopServer
	passwords map[string]string
	orders    map[string]*shopv1.Order
}

func compare(stored, given string) error {
	if stored != given {
		return errWrongPassword
	}
	return nil
}

// Advice for the second alone would show which accounts exist.
func (s *users) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	stored, ok := s.passwords[req.Username]
	if !ok {
		return nil, status.Error(codes.InvalidArgument, "unmatched name and password") // want `use Unauthenticated, as for the failure that is answered alike \(alike.go:\d+\)`
	}
	if err := compare(stored, req.Password); errors.Is(err, errWrongPassword) {
		return nil, status.Error(codes.InvalidArgument, "unmatched name and password") // want `use Unauthenticated \(wrongcode/unauthenticated`
	}
	return &shopv1.LoginResponse{}, nil
}

// An id that the server minted names nothing if it does not decode.
func (s *users) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	key, err := base64.RawURLEncoding.DecodeString(req.Id)
	if err != nil {
		return nil, status.Error(codes.NotFound, "order not found")
	}
	order, ok := s.orders[string(key)]
	if !ok {
		return nil, status.Error(codes.NotFound, "order not found")
	}
	return order, nil
}

func (s *users) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := base64.RawURLEncoding.DecodeString(req.PageToken); err != nil {
		return nil, status.Error(codes.NotFound, "malformed page token") // want `wrongcode/bad-request`
	}
	return &shopv1.ListOrdersResponse{}, nil
}
