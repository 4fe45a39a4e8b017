// Command queued has one goroutine run the closures of all its handlers.
package main

import (
	"context"
	"errors"
	"os"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

var errNotFound = errors.New("not found")

type task struct {
	run  func() error
	done chan error
}

type server struct {
	shopv1.UnimplementedShopServer
	tasks  chan *task
	orders map[string]bool
	find   func(string) error
}

func (s *server) work() {
	for t := range s.tasks {
		t.done <- t.run()
	}
}

func (s *server) do(run func() error) error {
	t := &task{run, make(chan error)}
	s.tasks <- t
	return <-t.done
}

func (s *server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	err := s.do(func() error {
		if !s.orders[req.Id] {
			return errNotFound
		}
		return nil
	})
	if err != nil {
		return nil, status.Error(codes.Internal, "the task failed") // want `use NotFound`
	}
	return &shopv1.Order{}, nil
}

// The error of GetOrder's closure does not come back to this handler.
func (s *server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.do(func() error { s.orders[req.OrderId] = true; return nil }); err != nil {
		return nil, status.Error(codes.Internal, "the task failed")
	}
	return &shopv1.PayResponse{}, nil
}

func finder(orders map[string]bool) func(string) error {
	return func(id string) error {
		if !orders[id] {
			return errNotFound
		}
		return nil
	}
}

// A closure in a field of the server is every caller's.
func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.find(req.Id); err != nil {
		return nil, status.Error(codes.Internal, "the lookup failed") // want `use NotFound`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func main() {
	s := &server{tasks: make(chan *task), orders: map[string]bool{}}
	if s.find = finder(s.orders); len(os.Args) > 1 {
		s.find = func(string) error { return nil }
	}
	go s.work()
	shopv1.RegisterShopServer(grpc.NewServer(), s)
}
