// Command registry has an interceptor whose codes come from registered rules and a field.
package main

import (
	"context"
	"errors"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type rule struct {
	match func(error) bool
	code  codes.Code
}

type mapper struct {
	rules    []rule
	fallback codes.Code
}

func (m *mapper) on(target error, code codes.Code) {
	m.rules = append(m.rules, rule{func(err error) bool { return errors.Is(err, target) }, code})
}

func (m *mapper) convert(err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	for _, r := range m.rules {
		if r.match(err) {
			return status.Error(r.code, err.Error())
		}
	}
	return status.Error(m.fallback, "the server failed")
}

func (m *mapper) unary(ctx context.Context, req any, _ *grpc.UnaryServerInfo, handler grpc.UnaryHandler) (any, error) {
	resp, err := handler(ctx, req)
	return resp, m.convert(err)
}

type server struct {
	shopv1.UnimplementedShopServer
	db *orderdb.DB
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, err
	}
	return &shopv1.Order{}, nil
}

func main() {
	m := &mapper{fallback: codes.Internal}
	m.on(orderdb.ErrNotFound, codes.NotFound)
	shopv1.RegisterShopServer(grpc.NewServer(grpc.UnaryInterceptor(m.unary)), &server{})
}
