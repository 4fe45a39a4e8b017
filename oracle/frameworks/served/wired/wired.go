// Package wired is put together by a chain of providers, as in the injectors that github.com/google/wire writes.
package wired

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/frameworks/store"
)

type orders interface {
	Find(id string) error
	Save(id string) error
}

type shelf struct{}

func (*shelf) Find(id string) error { return store.Find(id) }
func (*shelf) Save(id string) error { return store.Save(id) }

func newShelf() *shelf { return &shelf{} }

type server struct {
	shopv1.UnimplementedShopServer
	orders orders
}

func newShop(orders orders) *server { return &server{orders: orders} }

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	return &shopv1.Order{}, s.orders.Find(req.GetId())
}

func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, s.orders.Save(req.GetOrderId()) // want `AlreadyExists.*unknownuse/plain-error`
}

func translate(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	if errors.Is(err, store.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return resp, err
}

type interceptors []grpc.UnaryServerInterceptor

func newInterceptors() interceptors { return interceptors{translate} }

func newServer(chain interceptors, shop shopv1.ShopServer) (*grpc.Server, func()) {
	s := grpc.NewServer(grpc.ChainUnaryInterceptor(chain...))
	shopv1.RegisterShopServer(s, shop)
	return s, s.Stop
}

// NewServer is the injector.
func NewServer() (*grpc.Server, func()) {
	chain := newInterceptors()
	kept := newShelf()
	shop := newShop(kept)
	s, cleanup := newServer(chain, shop)
	return s, func() { cleanup() }
}
