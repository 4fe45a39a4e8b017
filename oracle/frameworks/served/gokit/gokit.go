// Package gokit serves go-kit endpoints.
package gokit

import (
	"context"
	"errors"

	"github.com/go-kit/kit/endpoint"
	kitgrpc "github.com/go-kit/kit/transport/grpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct {
	shopv1.UnimplementedShopServer
	get, remove kitgrpc.Handler
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, reply, err := s.get.ServeGRPC(ctx, req)
	if err != nil {
		return nil, toStatus(err)
	}
	return reply.(*shopv1.Order), nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	_, reply, err := s.remove.ServeGRPC(ctx, req)
	if err != nil {
		return nil, err
	}
	return reply.(*shopv1.DeleteOrderResponse), nil
}

func get(_ context.Context, req any) (any, error) {
	return &shopv1.Order{}, store.Find(req.(*shopv1.GetOrderRequest).GetId())
}

func remove(_ context.Context, req any) (any, error) {
	return &shopv1.DeleteOrderResponse{}, store.Lock(req.(*shopv1.DeleteOrderRequest).GetId())
}

func needsID(next endpoint.Endpoint) endpoint.Endpoint {
	return func(ctx context.Context, req any) (any, error) {
		if req.(*shopv1.DeleteOrderRequest).GetId() == "" {
			return nil, status.Error(codes.InvalidArgument, "id is required")
		}
		return next(ctx, req)
	}
}

func asItIs(_ context.Context, message any) (any, error) { return message, nil }

func toStatus(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, store.ErrNotFound):
		return status.Error(codes.NotFound, "no such order")
	case errors.Is(err, store.ErrAlreadyExists):
		return status.Error(codes.AlreadyExists, "the order already exists")
	}
	return status.Error(codes.Internal, "the server failed")
}

// NewServer serves the shop.
func NewServer() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(kitgrpc.Interceptor))
	shopv1.RegisterShopServer(s, &server{get: kitgrpc.NewServer(get, asItIs, asItIs), remove: kitgrpc.NewServer(needsID(remove), asItIs, asItIs)})
	return s
}
