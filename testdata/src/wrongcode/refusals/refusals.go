// Package refusals turns down credentials, sizes and values.
package refusals

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type verifier interface {
	VerifyToken(ctx context.Context, token []string) error
}

type server struct {
	shopv1.UnimplementedShopServer
	tokens verifier
	free   int64
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if err := s.tokens.VerifyToken(ctx, metadata.ValueFromIncomingContext(ctx, "authorization")); err != nil {
		return nil, status.Error(codes.InvalidArgument, "rejected") // want `wrongcode/unauthenticated`
	}
	return &shopv1.Order{}, nil
}

// The verifier may be what is broken.
func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.tokens.VerifyToken(ctx, metadata.ValueFromIncomingContext(ctx, "authorization")); err != nil {
		return nil, status.Error(codes.Internal, "rejected")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if int64(len(req.Order.Metadata)) > s.free {
		return nil, status.Error(codes.Internal, "not enough space") // want `wrongcode/resource-exhausted`
	}
	if int64(len(req.Order.Items)) > s.free {
		return nil, status.Error(codes.OutOfRange, "not enough space")
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.Filter == "regex" {
		return nil, status.Error(codes.NotFound, "unsupported filter") // want `wrongcode/bad-request`
	}
	if req.Filter == "glob" {
		return nil, status.Error(codes.FailedPrecondition, "unsupported filter")
	}
	if req.PageSize > 1000 {
		return nil, status.Error(codes.FailedPrecondition, "so large a page is not supported")
	}
	return &shopv1.ListOrdersResponse{}, nil
}
