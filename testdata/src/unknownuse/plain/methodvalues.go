package plain

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type loader struct{ ready bool }

func (l *loader) load() error {
	if !l.ready {
		return status.Error(codes.Unavailable, "try again later")
	}
	return nil
}

// methodValues binds methods to structs that live in the handler.
type methodValues struct {
	shopv1.UnimplementedShopServer
	ready bool
}

func (s *methodValues) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	local := loader{ready: s.ready}
	load := local.load
	return &shopv1.Order{}, load()
}

func (s *methodValues) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	local := &loader{}
	local.ready = s.ready
	return &shopv1.PayResponse{}, locked(local.load)
}

// selfWired calls a method of its own through a field of a nested struct.
type selfWired struct {
	shopv1.UnimplementedShopServer
	hooks struct {
		load func(*shopv1.GetOrderRequest) (*shopv1.Order, error)
	}
	orders map[string]*shopv1.Order
}

// NewSelfWired is exported so that what its result reads is worked out for other packages.
func NewSelfWired() *selfWired {
	s := &selfWired{}
	s.hooks.load = s.load
	return s
}

func (s *selfWired) load(req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if order := s.orders[req.Id]; order != nil {
		return order, nil
	}
	return nil, status.Error(codes.NotFound, "no such order")
}

func (s *selfWired) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.hooks.load(req)
	if err != nil {
		return nil, err
	}
	return order, nil
}
