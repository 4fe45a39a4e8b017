// Package inprocess serves grpc-gateway without a connection, and so without its interceptor.
package inprocess

import (
	"context"
	"errors"
	"net/http"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

func mapErrors(ctx context.Context, req any, _ *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	resp, err := next(ctx, req)
	if errors.Is(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if _, ok := status.FromError(err); !ok {
		return nil, status.Error(codes.Internal, "request failed")
	}
	return resp, err
}

type finder struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *finder) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := s.db.Find(ctx, req.Id)
	return &shopv1.Order{}, err
}

func ServeFinder(ctx context.Context, mux *http.ServeMux) error {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(mapErrors)), &finder{})
	return shopv1.RegisterShopHandlerServer(ctx, mux, &finder{}) // want `without inprocess.mapErrors.*Unknown over HTTP and NotFound over gRPC.*unknownuse/in-process`
}

// The gateway answers 500 for the errors of a cleaner either way.
type cleaner struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *cleaner) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	return &shopv1.DeleteOrderResponse{}, s.db.Vacuum(ctx)
}

func ServeCleaner(ctx context.Context, mux *http.ServeMux) error {
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(mapErrors)), &cleaner{})
	return shopv1.RegisterShopHandlerServer(ctx, mux, &cleaner{})
}
