// Package kinds has one predicate that asks a different question for each constant.
package kinds

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type kind uint8

const (
	invalid kind = iota + 1
	notExist
)

type failure struct {
	kind kind
	err  error
}

func (e *failure) Error() string { return e.err.Error() }

func fail(args ...any) error {
	e := &failure{}
	for _, arg := range args {
		switch arg := arg.(type) {
		case kind:
			e.kind = arg
		case string:
			e.err = errors.New(arg)
		}
	}
	return e
}

func is(k kind, err error) bool {
	var e *failure
	return errors.As(err, &e) && e.kind == k
}

func toStatus(err error) error {
	switch {
	case is(invalid, err):
		return status.Error(codes.InvalidArgument, err.Error())
	case is(notExist, err):
		return status.Error(codes.NotFound, err.Error())
	}
	return status.Error(codes.Internal, "the server failed")
}

type server struct{ shopv1.UnimplementedShopServer }

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, toStatus(fail(invalid, "id is required"))
	}
	return &shopv1.Order{}, nil
}
