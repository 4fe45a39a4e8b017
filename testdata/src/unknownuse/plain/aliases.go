package plain

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

// A project's own errors package often passes the standard functions on like this.
var (
	newError = errors.New
	isError  = errors.Is
)

var errSoldOut = newError("sold out")

func takeOne(left int) error {
	if left == 0 {
		return errSoldOut
	}
	return nil
}

type aliases struct {
	shopv1.UnimplementedShopServer
	left   int
	jammed bool
}

func (s *aliases) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if s.jammed {
		return nil, newError("printer jam") // want `unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

// The test takes out the only error that there is.
func (s *aliases) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	err := takeOne(s.left)
	if isError(err, errSoldOut) {
		return nil, status.Error(codes.FailedPrecondition, "sold out")
	}
	return req.Order, err
}

// The test is for another error.
func (s *aliases) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	err := takeOne(s.left)
	if isError(err, orderdb.ErrNotFound) {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	return &shopv1.PayResponse{}, err // want `unknownuse/plain-error`
}
