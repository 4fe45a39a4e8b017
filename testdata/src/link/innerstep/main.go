// Command innerstep meets the same refusal at different depths below its handlers.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var (
	errSealed = errors.New("sealed")

	db     *orderdb.DB
	sealed map[string]bool
)

func write(ctx context.Context, id string) error {
	if sealed[id] {
		return errSealed
	}
	return db.Vacuum(ctx)
}

func book(ctx context.Context, id string) error { return write(ctx, id) }

func settle(ctx context.Context, id string) error { return book(ctx, id) }

type precedent struct{ shopv1.UnimplementedShopServer }

func (s *precedent) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := write(ctx, req.OrderId); errors.Is(err, errSealed) {
		return nil, status.Error(codes.PermissionDenied, "the order is sealed")
	} else if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

type direct struct{ shopv1.UnimplementedShopServer }

func (s *direct) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := write(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `errSealed.*PermissionDenied.*wrongcode/unmapped`
	}
	return &shopv1.PayResponse{}, nil
}

type deep struct{ shopv1.UnimplementedShopServer }

func (s *deep) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := settle(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &precedent{})
	shopv1.RegisterShopServer(grpc.NewServer(), &direct{})
	shopv1.RegisterShopServer(grpc.NewServer(), &deep{})
}
