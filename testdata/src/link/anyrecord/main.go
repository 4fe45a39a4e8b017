// Command anyrecord has a store that takes records of any type.
package main

import (
	"context"
	"errors"

	"github.com/google/uuid"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var (
	errSealed        = errors.New("sealed")
	errAlreadyExists = errors.New("already exists")
)

type store struct {
	db     *orderdb.DB
	rows   map[string]any
	sealed map[string]bool
}

var records *store

func (s *store) Update(ctx context.Context, id string, record any) error {
	if s.sealed[id] {
		return errSealed
	}
	s.rows[id] = record
	return s.db.Vacuum(ctx)
}

func (s *store) UpdateOrder(ctx context.Context, id string, record *shopv1.Order) error {
	if s.sealed[id] {
		return errSealed
	}
	s.rows[id] = record
	return s.db.Vacuum(ctx)
}

func (s *store) Insert(ctx context.Context, id string, record any) error {
	if _, ok := s.rows[id]; ok {
		return errAlreadyExists
	}
	s.rows[id] = record
	return s.db.Vacuum(ctx)
}

type precedent struct{ shopv1.UnimplementedShopServer }

func (s *precedent) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := records.Update(ctx, req.OrderId, &shopv1.Order{}); errors.Is(err, errSealed) {
		return nil, status.Error(codes.FailedPrecondition, "the order is sealed")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

type untyped struct{ shopv1.UnimplementedShopServer }

func (s *untyped) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := records.Update(ctx, req.OrderId, &shopv1.Order{}); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

type typed struct{ shopv1.UnimplementedShopServer }

func (s *typed) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := records.UpdateOrder(ctx, req.OrderId, &shopv1.Order{}); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `errSealed.*FailedPrecondition.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{}, nil
}

type givenKey struct{ shopv1.UnimplementedShopServer }

func (s *givenKey) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := records.Insert(ctx, req.Order.Id, req.Order); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `AlreadyExists.*wrongcode/unmapped`
	}
	return req.Order, nil
}

type madeKey struct{ shopv1.UnimplementedShopServer }

func (s *madeKey) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	req.Order.Id = uuid.NewString()
	if err := records.Insert(ctx, req.Order.Id, req.Order); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return req.Order, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &precedent{})
	shopv1.RegisterShopServer(grpc.NewServer(), &untyped{})
	shopv1.RegisterShopServer(grpc.NewServer(), &typed{})
	shopv1.RegisterShopServer(grpc.NewServer(), &givenKey{})
	shopv1.RegisterShopServer(grpc.NewServer(), &madeKey{})
}
