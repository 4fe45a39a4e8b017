// Package orders is a service whose tests assert on errors.
package orders

import (
	"context"
	"strconv"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type Server struct{ shopv1.UnimplementedShopServer }

func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, status.Errorf(codes.NotFound, "no order %q", req.Id)
}

func parseID(id string) (int, error) { return strconv.Atoi(strings.TrimPrefix(id, "orders/")) }

// Outside tests, this is clientcheck's.
func gone(ctx context.Context, client shopv1.ShopClient) bool {
	_, err := client.GetOrder(ctx, &shopv1.GetOrderRequest{})
	return err != nil && strings.Contains(err.Error(), "no order")
}
