// Package problems collects what is wrong before it answers.
package problems

import (
	"context"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	bucket, region string
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	var problems []string
	if req.OrderId == "" {
		problems = append(problems, "order_id is required")
	}
	if req.AmountCents <= 0 {
		problems = append(problems, "amount_cents must be positive")
	}
	if len(problems) > 0 {
		return nil, status.Error(codes.Internal, strings.Join(problems, "; ")) // want `InvalidArgument.*internaluse/request-check`
	}
	return &shopv1.PayResponse{Success: true}, nil
}

// These problems are the server's.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	var problems []string
	if s.bucket == "" {
		problems = append(problems, "bucket is required")
	}
	if s.region == "" {
		problems = append(problems, "region is required")
	}
	if len(problems) > 0 {
		return nil, status.Error(codes.Internal, strings.Join(problems, "; "))
	}
	return &shopv1.Order{}, nil
}
