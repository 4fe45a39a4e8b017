// Package wiring installs interceptors in every way. Each function serves the type of its name.
package wiring

import (
	grpc_middleware "github.com/grpc-ecosystem/go-grpc-middleware"
	"google.golang.org/grpc"

	"example.com/fixtures/src/link/wiring/api"
	"example.com/fixtures/src/link/wiring/edge"
	"example.com/fixtures/src/shopv1"
)

// Bare has no interceptor.
func Bare() *grpc.Server {
	s := grpc.NewServer()
	shopv1.RegisterShopServer(s, &api.Bare{})
	return s
}

// Logged only logs.
func Logged() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(edge.Log))
	shopv1.RegisterShopServer(s, &api.Logged{})
	return s
}

// Direct installs one unary interceptor.
func Direct() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(edge.Map))
	shopv1.RegisterShopServer(s, &api.Direct{})
	return s
}

// StreamOnly installs one stream interceptor.
func StreamOnly() *grpc.Server {
	s := grpc.NewServer(grpc.StreamInterceptor(edge.MapStream))
	shopv1.RegisterShopServer(s, &api.StreamOnly{})
	return s
}

// MapInside maps before the catch-all sees the error.
func MapInside() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.CatchAll, edge.Log, edge.Map))
	shopv1.RegisterShopServer(s, &api.MapInside{})
	return s
}

// MapOutside maps too late.
func MapOutside() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.Map, edge.CatchAll))
	shopv1.RegisterShopServer(s, &api.MapOutside{})
	return s
}

// TwoChains has chains that add up in order.
func TwoChains() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.CatchAll), grpc.ChainUnaryInterceptor(edge.Map))
	shopv1.RegisterShopServer(s, &api.TwoChains{})
	return s
}

// SingleOutermost has a single interceptor, which is outside the chain wherever it is written.
func SingleOutermost() *grpc.Server {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(edge.CatchAll), grpc.UnaryInterceptor(edge.Map))
	shopv1.RegisterShopServer(s, &api.SingleOutermost{})
	return s
}

// OptionSlice appends to a slice of options.
func OptionSlice() *grpc.Server {
	options := []grpc.ServerOption{grpc.MaxRecvMsgSize(1 << 20)}
	options = append(options, grpc.UnaryInterceptor(edge.Map), grpc.StreamInterceptor(edge.MapStream))
	s := grpc.NewServer(options...)
	shopv1.RegisterShopServer(s, &api.OptionSlice{})
	return s
}

// InterceptorSlice appends to a slice of interceptors.
func InterceptorSlice() *grpc.Server {
	chain := []grpc.UnaryServerInterceptor{edge.CatchAll}
	chain = append(chain, edge.Map)
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(chain...))
	shopv1.RegisterShopServer(s, &api.InterceptorSlice{})
	return s
}

// OptionsHelper takes its options from another package.
func OptionsHelper() *grpc.Server {
	s := grpc.NewServer(edge.Options()...)
	shopv1.RegisterShopServer(s, &api.OptionsHelper{})
	return s
}

// ServerHelper takes its server from another package.
func ServerHelper() *grpc.Server {
	s := edge.NewServer()
	shopv1.RegisterShopServer(s, &api.ServerHelper{})
	return s
}

// Constructed installs a closure that a constructor returns.
func Constructed() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(edge.NewMap()))
	shopv1.RegisterShopServer(s, &api.Constructed{})
	return s
}

// MethodValue installs a method value.
func MethodValue() *grpc.Server {
	mapper := &edge.Mapper{}
	s := grpc.NewServer(grpc.UnaryInterceptor(mapper.Unary))
	shopv1.RegisterShopServer(s, &api.MethodValue{})
	return s
}

// MiddlewareChain chains with go-grpc-middleware.
func MiddlewareChain() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(grpc_middleware.ChainUnaryServer(edge.CatchAll, edge.Map)))
	shopv1.RegisterShopServer(s, &api.MiddlewareChain{})
	return s
}

// SelfRegistered hands its server to the handlers.
func SelfRegistered() *grpc.Server {
	s := grpc.NewServer(grpc.UnaryInterceptor(edge.Map))
	new(api.SelfRegistered).Register(s)
	return s
}
