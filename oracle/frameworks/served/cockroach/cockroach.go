// Package cockroach wraps, hides and marks errors with github.com/cockroachdb/errors.
package cockroach

import (
	"context"
	"io/fs"

	"github.com/cockroachdb/errors"
	"github.com/cockroachdb/errors/extgrpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	err := errors.Wrap(store.Find(req.GetId()), "find")
	if missing := new(fs.PathError); errors.As(err, &missing) { // which none is; As finds that out by reflection
		return nil, status.Error(codes.DataLoss, "a file is missing")
	}
	return &shopv1.Order{}, err // want `NotFound.*unknownuse/plain-error`
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	return &shopv1.ListOrdersResponse{}, errors.WithHint(errors.Wrapf(store.Lock(req.GetPageToken()), "lock %s", req.GetPageToken()), "try again")
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := store.Lock(req.GetId()); err != nil {
		return nil, errors.Handled(err) // want `%w.*lostcode/hidden`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, toStatus(errors.WithStack(store.Save(req.GetOrderId())))
}

func (*server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if err := check(req.GetUsername()); err != nil {
		return nil, status.Error(extgrpc.GetGrpcCode(err), err.Error())
	}
	return &shopv1.LoginResponse{}, nil
}

func check(name string) error {
	if name == "" {
		return extgrpc.WrapWithGrpcCode(errors.New("username is required"), codes.InvalidArgument)
	}
	return nil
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
