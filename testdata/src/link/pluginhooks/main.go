// Command pluginhooks sets no hook, but loads code that may.
package main

import (
	"context"
	"log"
	"plugin"

	"google.golang.org/grpc"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	before, after func() error
}

type Option func(*server)

func WithBefore(hook func() error) Option { return func(s *server) { s.before = hook } }

func (s *server) SetAfter(hook func() error) { s.after = hook }

func newServer(options ...Option) *server {
	s := &server{}
	for _, option := range options {
		option(s)
	}
	return s
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if s.before != nil {
		return nil, s.before()
	}
	return &shopv1.Order{}, nil
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if s.after != nil {
		return nil, s.after()
	}
	return &shopv1.PayResponse{}, nil
}

func main() {
	if _, err := plugin.Open("extra.so"); err != nil {
		log.Fatal(err)
	}
	shopv1.RegisterShopServer(grpc.NewServer(), newServer())
}
