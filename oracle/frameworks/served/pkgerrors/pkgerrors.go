// Package pkgerrors wraps and unwraps with github.com/pkg/errors.
package pkgerrors

import (
	"context"

	"github.com/pkg/errors"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	err := errors.WithStack(errors.Wrap(store.Find(req.GetId()), "find"))
	if errors.Cause(err) == store.ErrNotFound { //nolint:errorlint // Cause is what is under test
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.Order{}, err
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return &shopv1.ListOrdersResponse{}, errors.WithMessage(store.Lock(req.GetPageToken()), "lock")
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, errors.Wrapf(store.Find(req.GetId()), "find %s", req.GetId()) // want `NotFound.*unknownuse/plain-error`
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, toStatus(errors.Wrap(store.Save(req.GetOrderId()), "save"))
}

func (*server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := store.Lock(req.GetUsername()); err != nil {
		return nil, errors.Errorf("lock: %v", err) // want `lostcode/flattened`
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
