// Package amended checks request fields before and after the server writes to them.
package amended

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	etag string
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if req.Id == "" {
		return nil, status.Error(codes.Internal, "id is empty") // want `InvalidArgument.*internaluse/request-check`
	}
	req.Etag = s.etag
	if req.Etag == "" {
		return nil, status.Error(codes.Internal, "etag is empty")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	req.Order.Etag = s.etag
	if req.Order.Etag == "" {
		return nil, status.Error(codes.Internal, "etag is empty")
	}
	return req.Order, nil
}
