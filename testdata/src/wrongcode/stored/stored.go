// Package stored refuses because of what is stored.
package stored

import (
	"context"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type callerKey struct{}

var states = map[string]shopv1.State{"open": shopv1.State_STATE_OPEN}

type server struct {
	shopv1.UnimplementedShopServer
	orders   map[string]*shopv1.Order
	parcels  map[string][]string
	sessions map[string]string
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order := s.orders[req.Id]
	if order.GetCustomerEmail() != ctx.Value(callerKey{}) {
		return nil, status.Error(codes.InvalidArgument, "that order does not belong to you") // want `wrongcode/permission-denied`
	}
	if _, ok := states[order.GetEtag()]; !ok { // the row is corrupt, not absent
		return nil, status.Error(codes.Internal, "odd state")
	}
	return order, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if !strings.HasPrefix(req.Etag, req.Id) {
		return nil, status.Error(codes.InvalidArgument, "that etag does not belong to the order")
	}
	if len(s.parcels[req.Id]) != 0 {
		return nil, status.Error(codes.InvalidArgument, "the order is in use") // want `wrongcode/precondition`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if _, ok := s.sessions[req.Password]; !ok {
		return nil, status.Error(codes.Internal, "session not found") // want `wrongcode/unauthenticated`
	}
	return &shopv1.LoginResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if len(req.GetOrder().GetItems()) == 0 {
		return nil, status.Error(codes.AlreadyExists, "invalid items") // want `wrongcode/bad-request`
	}
	return req.Order, nil
}
