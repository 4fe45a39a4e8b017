// Command chosen picks a code in one place and builds the status in another.
package main

import (
	"context"
	"log"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	code := codes.Unavailable
	if req.PageSize < 0 {
		code = codes.NotFound
	} else if req.PageToken == "" {
		return &shopv1.ListOrdersResponse{}, nil
	}
	log.Print("refused")
	return nil, status.Error(code, "no page") // want `wrongcode/bad-request`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
