// Package handedon gives a request to a validator, with and without writing to it first.
package handedon

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	etag string
}

func check(req *shopv1.DeleteOrderRequest) error {
	if req.Etag == "" {
		return errors.New("etag is required")
	}
	return nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	req.Etag = s.etag
	if err := check(req); err != nil {
		return nil, status.Error(codes.Internal, err.Error())
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

type untouched struct{ shopv1.UnimplementedShopServer }

func (s *untouched) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := check(req); err != nil {
		return nil, status.Error(codes.Internal, err.Error()) // want `internaluse/validator`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
