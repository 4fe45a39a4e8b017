// Package connectv2 serves with connect v2.
package connectv2

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"connectrpc.com/connect/v2"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1connect2.UnimplementedShopHandler
	db     *orderdb.DB
	jammed bool
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.GetId() == "" {
		return nil, connect.NewError(connect.CodeUnknown, "id is required") // want `InvalidArgument.*unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return nil, connect.Errorf(connect.CodeNotFound, "no order %s", req.Id)
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, connect.NewError(connect.CodeInternal, "listing failed").WithCause(err)
	}
	if s.jammed {
		return nil, connect.Errorf(connect.CodeUnknown, "printer %d jammed", 2) // want `unknownuse/explicit`
	}
	return &shopv1.ListOrdersResponse{}, ctx.Err()
}

func (s *server) WatchOrders(ctx context.Context, req *shopv1.ListOrdersRequest, stream shopv1connect2.ShopWatchOrdersServerStream) error {
	if s.jammed {
		return errors.New("printer jam") // want `unknownuse/plain-error`
	}
	return stream.Send(&shopv1.Order{})
}

func (s *server) ImportOrders(ctx context.Context, stream shopv1connect2.ShopImportOrdersServerStream) (*shopv1.ImportOrdersResponse, error) {
	return nil, s.db.Vacuum(ctx) // want `unknownuse/plain-error`
}

func (s *server) SyncOrders(ctx context.Context, stream shopv1connect2.ShopSyncOrdersServerStream) error {
	order, err := stream.Receive()
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err != nil {
		return err
	}
	if order.Id == "" {
		return errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
	}
	return nil
}

func Guard(jammed *atomic.Bool) connect.ServerInterceptor {
	return func(next connect.ServerFunc) connect.ServerFunc {
		return func(ctx context.Context, spec connect.Spec, stream connect.ServerStream) error {
			if jammed.Load() {
				return errors.New("printer jam") // want `unknownuse/plain-error`
			}
			return next(ctx, spec, stream)
		}
	}
}

// A hand-written client has the signature of a unary handler, but is none.
type offlineClient struct{ shopv1connect2.ShopClient }

func (s *offlineClient) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("offline")
}
