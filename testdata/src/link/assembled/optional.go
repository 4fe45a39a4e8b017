package main

import (
	"context"
	"os"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

func audit(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func count(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func meter(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func sample(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func tag(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func trace(ctx context.Context, req any, info *grpc.UnaryServerInfo, next grpc.UnaryHandler) (any, error) {
	return next(ctx, req)
}

func options(mapper func([]grpc.UnaryServerInterceptor) []grpc.UnaryServerInterceptor) []grpc.ServerOption {
	var chain []grpc.UnaryServerInterceptor
	if os.Getenv("AUDIT") != "" {
		chain = append(chain, audit)
	}
	if os.Getenv("COUNT") != "" {
		chain = append(chain, count)
	}
	if os.Getenv("METER") != "" {
		chain = append(chain, meter)
	}
	chain = mapper(chain)
	if os.Getenv("SAMPLE") != "" {
		chain = append(chain, sample)
	}
	if os.Getenv("TAG") != "" {
		chain = append(chain, tag)
	}
	if os.Getenv("TRACE") != "" {
		chain = append(chain, trace)
	}
	return []grpc.ServerOption{grpc.ChainUnaryInterceptor(chain...)}
}

func always(chain []grpc.UnaryServerInterceptor) []grpc.UnaryServerInterceptor {
	return append(chain, mapErrors)
}

func sometimes(chain []grpc.UnaryServerInterceptor) []grpc.UnaryServerInterceptor {
	if os.Getenv("MAP") != "" {
		return always(chain)
	}
	return chain
}

type sureMapper struct{ shopv1.UnimplementedShopServer }

func (s *sureMapper) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

type optionalMapper struct{ shopv1.UnimplementedShopServer }

func (s *optionalMapper) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, find(req.Id)
}

func serveOptional() {
	shopv1.RegisterShopServer(grpc.NewServer(options(always)...), &sureMapper{})
	shopv1.RegisterShopServer(grpc.NewServer(options(sometimes)...), &optionalMapper{})
}
