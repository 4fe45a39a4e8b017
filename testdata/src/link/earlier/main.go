// Command earlier has failures that an earlier step of the same call would have met first.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var db *orderdb.DB

func load(ctx context.Context, id string) error {
	_, err := db.Find(ctx, id)
	return err
}

type twice struct{ shopv1.UnimplementedShopServer }

func (s *twice) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := load(ctx, req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `NotFound.*wrongcode/unmapped`
	}
	return &shopv1.Order{}, nil
}

func coded(err error) error {
	if errors.Is(err, orderdb.ErrNotFound) {
		return status.Error(codes.NotFound, "no such order")
	}
	return status.Error(codes.Internal, "the server failed")
}

func (s *twice) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := load(ctx, req.OrderId); err != nil {
		return nil, coded(err)
	}
	if err := load(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

var errUnauthenticated = errors.New("unauthenticated")

func identify(ctx context.Context) error {
	if len(metadata.ValueFromIncomingContext(ctx, "authorization")) == 0 {
		return errUnauthenticated
	}
	return db.Vacuum(ctx)
}

func authenticate(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	err := identify(ctx)
	if errors.Is(err, errUnauthenticated) {
		return nil, status.Error(codes.Unauthenticated, "sign in first")
	}
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return next(ctx, req)
}

type guarded struct{ shopv1.UnimplementedShopServer }

func (s *guarded) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := identify(ctx); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

type unguarded struct{ shopv1.UnimplementedShopServer }

func (s *unguarded) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := identify(ctx); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `Unauthenticated.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &twice{})
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(authenticate)), &guarded{})
	shopv1.RegisterShopServer(grpc.NewServer(), &unguarded{})
}
