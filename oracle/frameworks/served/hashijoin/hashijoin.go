// Package hashijoin joins errors with github.com/hashicorp/go-multierror.
package hashijoin

import (
	"context"
	"errors"

	"github.com/hashicorp/go-multierror"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := store.Find(req.GetId()); err != nil {
		return nil, multierror.Append(nil, err) // want `unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	var all *multierror.Error
	if err := store.Find(req.GetPageToken()); err != nil {
		all = multierror.Append(all, err)
	}
	if err := store.Save(req.GetPageToken()); err != nil {
		all = multierror.Append(all, err)
	}
	return &shopv1.ListOrdersResponse{}, toStatus(all.ErrorOrNil())
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, multierror.Append(nil, store.Lock(req.GetId())).ErrorOrNil()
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
