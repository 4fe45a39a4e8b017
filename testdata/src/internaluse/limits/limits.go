// Package limits holds the request against the server's configuration.
package limits

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	maxFilter, buffer int
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if len(req.Filter) > s.maxFilter {
		return nil, status.Error(codes.Internal, "the filter is too long") // want `internaluse/request-check`
	}
	if len(req.PageToken) > s.maxFilter {
		return nil, status.Error(codes.InvalidArgument, "the page token is too long")
	}
	// The same comparison, but nothing says that the request is at fault.
	if int(req.PageSize) > s.buffer {
		return nil, status.Error(codes.Internal, "the buffer was not grown")
	}
	return &shopv1.ListOrdersResponse{}, nil
}
