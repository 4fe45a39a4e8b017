// Command methodvalue has a method that tests its receiver for nil and hands itself on.
package main

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type queue []*shopv1.Order

func later(work func() error) { time.AfterFunc(time.Second, func() { _ = work() }) }

func (q *queue) flush() error {
	if *q == nil {
		return errors.New("no queue")
	}
	later(q.flush)
	return nil
}

type server struct {
	shopv1.UnimplementedShopServer
	queue queue
}

func (s *server) Pay(context.Context, *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.queue.flush(); err != nil {
		return nil, status.Error(codes.Internal, "the queue failed")
	}
	return nil, status.Error(codes.Internal, "not implemented") // want `use Unimplemented`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
