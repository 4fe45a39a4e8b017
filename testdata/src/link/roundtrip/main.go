// Command roundtrip decodes what it has just encoded, and what the caller has sent.
package main

import (
	"context"
	"encoding/json"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type copied struct{ shopv1.UnimplementedShopServer }

func (s *copied) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	data, err := json.Marshal(req.Order)
	if err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	var fields map[string]any
	if err := json.Unmarshal(data, &fields); err != nil {
		return nil, status.Error(codes.Internal, "the server failed")
	}
	return &shopv1.Order{}, nil
}

type sent struct{ shopv1.UnimplementedShopServer }

func (s *sent) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	var fields map[string]any
	if err := json.Unmarshal(req.Order.Metadata, &fields); err != nil {
		return nil, status.Error(codes.Internal, "the server failed") // want `InvalidArgument.*internaluse/request-parse`
	}
	return &shopv1.Order{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &copied{})
	shopv1.RegisterShopServer(grpc.NewServer(), &sent{})
}
