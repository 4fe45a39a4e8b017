// Package api holds connect handlers, each mounted in its own way.
package api

import (
	"context"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

var orders map[string]bool

func find(id string) error {
	if !orders[id] {
		return orderdb.ErrNotFound
	}
	return nil
}

// MappedV1 is mounted behind a unary interceptor.
type MappedV1 struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *MappedV1) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return connect.NewResponse(&shopv1.Order{}), find(req.Msg.Id)
}

func (s *MappedV1) WatchOrders(ctx context.Context, req *connect.Request[shopv1.ListOrdersRequest], stream *connect.ServerStream[shopv1.Order]) error {
	return find(req.Msg.Filter) // want `NotFound.*unknownuse/plain-error`
}

// BareV1 is mounted with no interceptor.
type BareV1 struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *BareV1) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return connect.NewResponse(&shopv1.Order{}), find(req.Msg.Id) // want `NotFound.*unknownuse/plain-error`
}

// MappedV2 is registered behind an interceptor, which in v2 sees every kind of call.
type MappedV2 struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *MappedV2) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *MappedV2) WatchOrders(ctx context.Context, req *shopv1.ListOrdersRequest, stream shopv1connect2.ShopWatchOrdersServerStream) error {
	return find(req.Filter)
}

// BareV2 is registered with no interceptor.
type BareV2 struct {
	shopv1connect2.UnimplementedShopHandler
}

func (s *BareV2) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*unknownuse/plain-error`
}
