// Package uberjoin joins errors with go.uber.org/multierr.
package uberjoin

import (
	"context"
	"errors"

	"go.uber.org/multierr"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, multierr.Append(store.Find(req.GetId()), nil) // want `NotFound.*unknownuse/plain-error`
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return &shopv1.ListOrdersResponse{}, toStatus(multierr.Combine(store.Find(req.GetPageToken()), store.Save(req.GetPageToken())))
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	var err error
	multierr.AppendInto(&err, store.Find(req.GetId()))
	multierr.AppendInto(&err, store.Save(req.GetId()))
	return &shopv1.DeleteOrderResponse{}, toStatus(err)
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, charge(req.GetOrderId())
}

func charge(id string) (err error) {
	defer multierr.AppendFunc(&err, func() error { return store.Lock(id) })
	return toStatus(store.Find(id))
}

func (*server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	for _, err := range multierr.Errors(multierr.Append(store.Find(req.GetUsername()), store.Save(req.GetUsername()))) {
		if errors.Is(err, store.ErrNotFound) {
			return nil, status.Error(codes.Unauthenticated, "wrong username or password")
		}
	}
	return &shopv1.LoginResponse{}, nil
}

func toStatus(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, store.ErrNotFound):
		return status.Error(codes.NotFound, "no such order")
	case errors.Is(err, store.ErrAlreadyExists):
		return status.Error(codes.AlreadyExists, "the order already exists")
	}
	return status.Error(codes.Internal, "the server failed")
}

// NewServer serves the shop, with no interceptor.
func NewServer() *grpc.Server {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, &server{})
	return s
}
