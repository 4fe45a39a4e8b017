// Package connect loses connect's codes.
package connect

import (
	"context"
	"errors"
	"fmt"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
)

func find(id string) error {
	return connect.NewError(connect.CodeNotFound, fmt.Errorf("no order %q", id))
}

type server struct {
	shopv1connect.UnimplementedShopHandler
	upstream shopv1connect.ShopClient
}

func (s *server) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, fmt.Errorf("find: %v", find(req.Msg.Id)) // want `NotFound.*lostcode/flattened`
}

func (s *server) DeleteOrder(ctx context.Context, req *connect.Request[shopv1.DeleteOrderRequest]) (*connect.Response[shopv1.DeleteOrderResponse], error) {
	return nil, fmt.Errorf("find: %w", find(req.Msg.Id))
}

func (s *server) Pay(ctx context.Context, req *connect.Request[shopv1.PayRequest]) (*connect.Response[shopv1.PayResponse], error) {
	return s.upstream.Pay(ctx, req)
}

func find2(id string) error { return connect2.Errorf(connect2.CodeNotFound, "no order %q", id) }

type server2 struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *server2) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New(find2(req.Id).Error()) // want `NotFound.*lostcode/flattened`
}

func (s *server2) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return nil, fmt.Errorf("find: %w", find2(req.Id))
}
