// Package deadguards has plain errors behind guards that cannot fire, or that nothing shows can.
package deadguards

import (
	"context"
	"errors"
	"strings"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

// Split returns at least one part, unless the separator is empty.
func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if len(strings.Split(req.Id, "/")) == 0 {
		return nil, errors.New("no segments")
	}
	if len(strings.Split(req.Id, "")) == 0 {
		return nil, errors.New("no letters") // want `unknownuse/plain-error`
	}
	if len(strings.Split(req.Id, "/")) != 2 {
		return nil, errors.New("not two segments") // want `unknownuse/plain-error`
	}
	return &shopv1.Order{}, nil
}

func sorted(order string) (*shopv1.ListOrdersResponse, error) {
	if order != "newest" && order != "oldest" {
		return nil, errors.New("unusable ordering")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

// A guard on a constant has the same answer on every call.
func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if req.PageToken == "" {
		return sorted("newest")
	}
	return sorted(req.Filter) // want `unknownuse/plain-error`
}
