// Package dropped builds statuses that never leave.
package dropped

import (
	"context"
	"errors"

	"connectrpc.com/connect"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/support/orderdb"
	"example.com/fixtures/src/support/rpcerr"
)

type server struct {
	shopv1.UnimplementedShopServer
	db     *orderdb.DB
	jammed bool
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		status.Error(codes.InvalidArgument, "id is required") // want `okerror/dropped-status`
	}
	if s.jammed {
		_ = status.New(codes.Unavailable, "printer jam").Err() // want `okerror/dropped-status`
	}
	return &shopv1.Order{}, nil
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageSize < 0 {
		rpcerr.New(codes.InvalidArgument, "page_size must not be negative") // want `okerror/dropped-status`
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	var err error
	if req.Order == nil {
		err = status.Error(codes.InvalidArgument, "order is required") // want `okerror/dropped-status`
	}
	err = s.db.Insert(ctx, req.GetOrder().GetId())
	return req.Order, err
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	var err error
	if req.Id == "" {
		err = status.Error(codes.InvalidArgument, "id is required")
	}
	if err == nil {
		err = s.db.Update(ctx, req.Id, req.Etag)
	}
	return &shopv1.DeleteOrderResponse{}, err
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	failures := make(chan error, 1)
	go func() { failures <- status.Error(codes.Unavailable, "shutting down") }()
	return <-failures
}

type connectServer struct {
	shopv1connect.UnimplementedShopHandler
}

func (s *connectServer) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	if req.Msg.Id == "" {
		connect.NewError(connect.CodeInvalidArgument, errors.New("id is required")) // want `okerror/dropped-status`
	}
	return connect.NewResponse(&shopv1.Order{}), nil
}
