// Package gozero serves with github.com/zeromicro/go-zero's zrpc.
package gozero

import (
	"context"
	"errors"

	"github.com/zeromicro/go-zero/zrpc"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type server struct{ shopv1.UnimplementedShopServer }

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, store.Find(req.GetId())
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.GetPageToken() == "panic" {
		panic("printer on fire")
	}
	return &shopv1.ListOrdersResponse{}, store.Lock(req.GetPageToken())
}

// Its errors reach clients as Unknown, but that is not proven while the chain is open.
func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, store.Save(req.GetOrderId())
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if errors.Is(err, store.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

// Serve serves the shop until the server that it hands to started is stopped.
func Serve(config zrpc.RpcServerConf, started func(*grpc.Server)) {
	rpc := zrpc.MustNewServer(config, func(s *grpc.Server) {
		shopv1.RegisterShopServer(s, &server{})
		started(s)
	})
	rpc.AddUnaryInterceptors(translate)
	rpc.Start()
}
