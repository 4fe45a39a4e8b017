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

// hooked keeps its own method in a field, for tests to replace.
type hooked struct {
	hook   func(name string) error
	stored map[string]bool
}

func (h *hooked) load(name string) error {
	if !h.stored[name] {
		return status.Error(codes.NotFound, "no such order")
	}
	return nil
}

func newHooked() *hooked {
	h := &hooked{}
	h.hook = h.load
	return h
}

func (s *methodValues) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, newHooked().hook(req.Id)
}
