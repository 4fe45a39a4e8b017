// Package injected is put together by go.uber.org/fx, by reflection.
package injected

import (
	"context"
	"errors"

	"go.uber.org/fx"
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

func newServer() *grpc.Server { return grpc.NewServer(grpc.UnaryInterceptor(translate)) }

func register(s *grpc.Server, shop *server) { shopv1.RegisterShopServer(s, shop) }

// NewServer serves the shop.
func NewServer() (s *grpc.Server, err error) {
	app := fx.New(fx.NopLogger, fx.Provide(fx.Annotate(newShelf, fx.As(new(orders))), newShop, newServer), fx.Invoke(register), fx.Populate(&s))
	return s, app.Err()
}
