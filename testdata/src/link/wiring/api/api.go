// Package api holds the same two handlers once for each way of wiring a server.
package api

import (
	"context"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

var orders map[string]bool

func find(id string) error {
	if !orders[id] {
		return orderdb.ErrNotFound
	}
	return nil
}

// Register adds the service to a server.
func (s *SelfRegistered) Register(server grpc.ServiceRegistrar) { shopv1.RegisterShopServer(server, s) }

type Bare struct{ shopv1.UnimplementedShopServer }

func (s *Bare) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*unknownuse/plain-error`
}

func (s *Bare) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type Logged struct{ shopv1.UnimplementedShopServer }

func (s *Logged) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*unknownuse/plain-error`
}

func (s *Logged) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type Direct struct{ shopv1.UnimplementedShopServer }

func (s *Direct) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *Direct) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type StreamOnly struct{ shopv1.UnimplementedShopServer }

func (s *StreamOnly) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*unknownuse/plain-error`
}

func (s *StreamOnly) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter)
}

type MapInside struct{ shopv1.UnimplementedShopServer }

func (s *MapInside) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *MapInside) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type MapOutside struct{ shopv1.UnimplementedShopServer }

func (s *MapOutside) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*wrongcode/(unmapped|not-found)`
}

func (s *MapOutside) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type TwoChains struct{ shopv1.UnimplementedShopServer }

func (s *TwoChains) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *TwoChains) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type SingleOutermost struct{ shopv1.UnimplementedShopServer }

func (s *SingleOutermost) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id) // want `NotFound.*wrongcode/(unmapped|not-found)`
}

func (s *SingleOutermost) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type OptionSlice struct{ shopv1.UnimplementedShopServer }

func (s *OptionSlice) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *OptionSlice) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter)
}

type InterceptorSlice struct{ shopv1.UnimplementedShopServer }

func (s *InterceptorSlice) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *InterceptorSlice) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type OptionsHelper struct{ shopv1.UnimplementedShopServer }

func (s *OptionsHelper) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *OptionsHelper) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter)
}

type ServerHelper struct{ shopv1.UnimplementedShopServer }

func (s *ServerHelper) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *ServerHelper) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type Constructed struct{ shopv1.UnimplementedShopServer }

func (s *Constructed) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *Constructed) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type MethodValue struct{ shopv1.UnimplementedShopServer }

func (s *MethodValue) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *MethodValue) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type MiddlewareChain struct{ shopv1.UnimplementedShopServer }

func (s *MiddlewareChain) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *MiddlewareChain) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}

type SelfRegistered struct{ shopv1.UnimplementedShopServer }

func (s *SelfRegistered) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func (s *SelfRegistered) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return find(req.Filter) // want `NotFound.*unknownuse/plain-error`
}
