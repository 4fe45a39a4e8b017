// Package texts has messages that a finding or a fix could misread.
package texts

import (
	"context"
	"errors"
	"fmt"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

var lastErr error

func (*server) Pay(context.Context, *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	return nil, errors.New("closed; retry") // want `"closed; retry" .*as Unknown, unless an interceptor that is not in view maps it;`
}

func (*server) GetOrder(_ context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if req.Id == "" {
		return nil, fmt.Errorf("the receipt is printed in the back office, where each order is looked up by its id before anything else is done with it, and so no receipt can be printed for a request without one: %q", req.Id) /* fix */ // want `InvalidArgument`
	}
	return &shopv1.Order{}, nil
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.Filter == "" {
		return nil, fmt.Errorf("the receipt is printed in the back office, where each order is looked up by its id before anything else is done with it, and so no receipt can be printed for a request without one: %w", lastErr) /* no fix */ // want `InvalidArgument`
	}
	return &shopv1.ListOrdersResponse{}, nil
}
