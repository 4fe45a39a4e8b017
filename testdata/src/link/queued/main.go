// Command queued has one goroutine run the closures of all its handlers.
package main

import (
	"context"
	"errors"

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

func main() {
	s := &server{tasks: make(chan *task), orders: map[string]bool{}}
	go s.work()
	shopv1.RegisterShopServer(grpc.NewServer(), s)
}
