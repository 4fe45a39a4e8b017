// Package containerd gives errors a class with github.com/containerd/errdefs.
package containerd

import (
	"context"
	"fmt"

	"github.com/containerd/errdefs"
	"github.com/containerd/errdefs/pkg/errgrpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func find(id string) error {
	switch id {
	case "":
		return errdefs.ErrInvalidArgument.WithMessage("id is required")
	case "absent":
		return fmt.Errorf("order %s: %w", id, errdefs.ErrNotFound)
	}
	return nil
}

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, errgrpc.ToGRPC(find(req.GetId()))
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return &shopv1.ListOrdersResponse{}, errgrpc.ToGRPC(store.Lock(req.GetPageToken()))
}

// A class alone is no status.
func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, find(req.GetId()) // want `unknownuse/plain-error`
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	switch err := find(req.GetOrderId()); {
	case errdefs.IsNotFound(err):
		return nil, status.Error(codes.NotFound, "no such order")
	case errdefs.IsInvalidArgument(err):
		return nil, status.Error(codes.InvalidArgument, "order_id is required")
	default:
		return &shopv1.PayResponse{}, err
	}
}

func (*server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if req.GetUsername() == "" {
		return nil, errgrpc.ToGRPCf(errdefs.ErrUnauthenticated, "sign in")
	}
	return &shopv1.LoginResponse{}, nil
}

// NewServer serves the shop, with no interceptor.
func NewServer() *grpc.Server {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, &server{})
	return s
}
