// Package foreign returns one library's status from another's handler. Each is Unknown, and is reported once.
package foreign

import (
	"context"
	"errors"

	"connectrpc.com/connect"
	connect2 "connectrpc.com/connect/v2"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/shopv1/shopv1connect"
	"example.com/fixtures/src/shopv1/shopv1connect2"
	"example.com/fixtures/src/support/stock"
)

type server struct {
	shopv1connect.UnimplementedShopHandler
	shelf *stock.Shelf
}

func (s *server) GetOrder(ctx context.Context, req *connect.Request[shopv1.GetOrderRequest]) (*connect.Response[shopv1.Order], error) {
	return nil, status.Error(codes.NotFound, "no such order") // want `Unknown.*\((lostcode|unknownuse)/`
}

func (s *server) DeleteOrder(ctx context.Context, req *connect.Request[shopv1.DeleteOrderRequest]) (*connect.Response[shopv1.DeleteOrderResponse], error) {
	return nil, connect2.NewError(connect2.CodeNotFound, "no such order") // want `Unknown.*\((lostcode|unknownuse)/`
}

type server2 struct {
	shopv1connect2.UnimplementedShopHandler
	shelf *stock.Shelf
}

func (s *server2) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.shelf.Count(req.Id)
	return &shopv1.Order{}, err // want `Unknown.*\((lostcode|unknownuse)/`
}

type grpcServer struct{ shopv1.UnimplementedShopServer }

func (s *grpcServer) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return nil, connect.NewError(connect.CodeNotFound, errors.New("no such order")) // want `Unknown.*\((lostcode|unknownuse)/`
}
