// Command chain asks each of its translators in turn for a status.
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

type translator interface {
	Translate(error) (*status.Status, bool)
}

type pass struct{}

func (pass) Translate(err error) (*status.Status, bool) { return status.FromError(err) }

type is struct {
	target error
	code   codes.Code
}

func (i is) Translate(err error) (*status.Status, bool) {
	return status.New(i.code, err.Error()), errors.Is(err, i.target)
}

type chain []translator

func (c chain) convert(err error) error {
	for _, t := range c {
		if st, ok := t.Translate(err); ok {
			return st.Err()
		}
	}
	return status.Error(codes.Internal, "the server failed")
}

type server struct {
	shopv1.UnimplementedShopServer
	db   *orderdb.DB
	errs chain
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.db.Find(ctx, req.Id); err != nil {
		return nil, s.errs.convert(err)
	}
	return &shopv1.Order{}, nil
}

func main() {
	shopv1.RegisterShopServer(grpc.NewServer(), &server{errs: chain{pass{}, is{orderdb.ErrNotFound, codes.NotFound}}})
}
