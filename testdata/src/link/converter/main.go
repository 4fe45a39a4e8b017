// Command converter has libraries work on values that are its own, on a path, and on those of a request.
package main

import (
	"context"
	"path/filepath"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/structpb"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	labels map[string]any
}

func (s *server) GetOrder(context.Context, *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := structpb.NewStruct(s.labels)
	return &shopv1.Order{}, err
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	_, err := structpb.NewStruct(map[string]any{"order": req.OrderId})
	return &shopv1.PayResponse{}, err // want `unknownuse/plain-error`
}

// Whether a pattern matches depends on the disk, so this is no check of the request alone.
func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if names, _ := filepath.Glob(req.Filter); len(names) == 0 {
		return nil, status.Error(codes.NotFound, "nothing matches")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
