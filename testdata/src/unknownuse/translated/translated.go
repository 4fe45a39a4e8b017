// Package translated installs a catch-all for its unary handlers only.
package translated

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func translate(ctx context.Context, req any, info *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if _, ok := status.FromError(err); ok {
		return resp, err
	}
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return nil, status.Error(codes.Internal, "the server failed")
}

func New(db *orderdb.DB) *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(translate))
	shopv1.RegisterShopServer(s, &server{db: db})
	return s
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, err
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	return s.db.Vacuum(stream.Context()) // want `unknownuse/plain-error`
}
