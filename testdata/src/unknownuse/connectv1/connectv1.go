// Package connectv1 serves with connect v1.
package connectv1

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"sync/atomic"

	"connectrpc.com/connect"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1simple"
	"example.com/fixtures/src/support/orderdb"
)

type server struct {
	shopv1connect.UnimplementedShopHandler
	db       *orderdb.DB
	upstream shopv1connect.ShopClient
	jammed   bool
}

func (s *server) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Msg.GetId() == "" {
		return nil, connect.NewError(connect.CodeUnknown, errors.New("id is required")) // want `InvalidArgument.*unknownuse/explicit`
	}
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, err // want `unknownuse/plain-error`
	}
	return s.upstream.GetOrder(ctx, req)
}

func (s *server) ListOrders(ctx context.Context, req *connect.Request[shopv1.ListOrdersRequest]) (*connect.Response[shopv1.ListOrdersResponse], error) {
	if err := ctx.Err(); err != nil {
		return nil, fmt.Errorf("list: %w", err)
	}
	if s.jammed {
		return nil, os.ErrDeadlineExceeded
	}
	return nil, fmt.Errorf("list: %w", connect.NewError(connect.CodeUnimplemented, errors.New("listing is not implemented")))
}

func (s *server) Pay(ctx context.Context, req *connect.Request[shopv1.PayRequest]) (*connect.Response[shopv1.PayResponse], error) {
	if err := s.db.Vacuum(ctx); err != nil {
		return nil, connect.NewError(connect.CodeOf(err), err) // want `unknownuse/converted`
	}
	return connect.NewResponse(&shopv1.PayResponse{Success: true}), nil
}

func (s *server) WatchOrders(ctx context.Context, req *connect.Request[shopv1.ListOrdersRequest], stream *connect.ServerStream[shopv1.Order]) error {
	if s.jammed {
		return errors.New("printer jam") // want `unknownuse/plain-error`
	}
	return stream.Send(&shopv1.Order{})
}

func (s *server) ImportOrders(ctx context.Context, stream *connect.ClientStream[shopv1.Order]) (*connect.Response[shopv1.ImportOrdersResponse], error) {
	for stream.Receive() {
		if stream.Msg().Id == "" {
			return nil, errors.New("id is required") // want `InvalidArgument.*unknownuse/plain-error`
		}
	}
	return connect.NewResponse(&shopv1.ImportOrdersResponse{}), stream.Err()
}

func (s *server) SyncOrders(ctx context.Context, stream *connect.BidiStream[shopv1.Order, shopv1.Order]) error {
	order, err := stream.Receive()
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err != nil {
		return err
	}
	return s.db.Insert(ctx, order.Id) // want `unknownuse/plain-error`
}

type simple struct {
	shopv1simple.UnimplementedShopHandler
}

func (s *simple) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, errors.New("printer jam") // want `unknownuse/plain-error`
}

func Guard(jammed *atomic.Bool) connect.UnaryInterceptorFunc {
	return func(next connect.UnaryFunc) connect.UnaryFunc {
		return func(ctx context.Context, req connect.AnyRequest) (connect.AnyResponse, error) {
			if jammed.Load() {
				return nil, errors.New("printer jam") // want `unknownuse/plain-error`
			}
			return next(ctx, req)
		}
	}
}

func Mount(mux *http.ServeMux, jammed *atomic.Bool) {
	mux.Handle(shopv1connect.NewShopHandler(&server{}, connect.WithInterceptors(Guard(jammed))))
}
