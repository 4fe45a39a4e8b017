// Command relayed has errors that come back through a library: a copy, a pipe, a group of tasks, a container.
package main

import (
	"context"
	"io"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

func busy() error { return status.Error(codes.Aborted, "try again") }

func down() error { return status.Error(codes.Unavailable, "try later") }

// keep hides the errors that have no status.
func keep(err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	return status.Error(codes.Internal, "the copy failed")
}

type reader struct{}

func (reader) Read([]byte) (int, error) { return 0, busy() }

type copies struct{ shopv1.UnimplementedShopServer }

func (s *copies) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	_, err := io.Copy(io.Discard, reader{})
	return &shopv1.Order{}, keep(err)
}

func (s *copies) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	_, err := io.Copy(io.Discard, strings.NewReader("text"))
	return &shopv1.ListOrdersResponse{}, keep(err)
}

func (s *copies) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	r, w := io.Pipe()
	go func() { w.CloseWithError(down()) }()
	_, err := io.Copy(io.Discard, r)
	return &shopv1.PayResponse{}, keep(err)
}

func (s *copies) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	r, w := io.Pipe()
	go func() { w.Close() }()
	_, err := io.Copy(io.Discard, r)
	return &shopv1.LoginResponse{}, keep(err)
}

type groups struct {
	shopv1.UnimplementedShopServer
	flushes, idle errgroup.Group
}

func (s *groups) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	var group errgroup.Group
	for range req.GetOrder().GetItems() {
		group.Go(func() error { return busy() })
	}
	return &shopv1.Order{}, group.Wait()
}

func (s *groups) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	s.flushes.Go(down)
	s.idle.Go(func() error { return nil })
	return &shopv1.Order{}, nil
}

func (s *groups) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return &shopv1.PayResponse{}, s.flushes.Wait()
}

func (s *groups) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, s.idle.Wait()
}

type gate interface{ enter() error }

type busyGate struct{}

func (busyGate) enter() error { return busy() }

// No gate is ever made of it.
type downGate struct{}

func (downGate) enter() error { return down() }

type generic struct {
	shopv1.UnimplementedShopServer
	gates []gate
}

func newGeneric(part any) *generic { return &generic{gates: []gate{part.(gate)}} }

func (s *generic) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	first := slices.MinFunc(s.gates, func(a, b gate) int { return 0 })
	return &shopv1.Order{}, first.enter()
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &copies{})
	shopv1.RegisterShopServer(grpc.NewServer(), &groups{})
	shopv1.RegisterShopServer(grpc.NewServer(), newGeneric(busyGate{}))
}
