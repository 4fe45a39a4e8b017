// Package mappers has a mapper that looks inside its error.
package mappers

import (
	"context"
	"errors"
	"strconv"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// What this asks is about the error, though the error quotes the request.
func codeOf(err error) codes.Code {
	var number *strconv.NumError
	if errors.As(err, &number) {
		if len(number.Num) > 200 {
			return codes.Unavailable
		}
	}
	return codes.InvalidArgument
}

type conditions struct{ shopv1.UnimplementedShopServer }

func (s *conditions) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if _, err := strconv.Atoi(req.PageToken); err != nil {
		return nil, status.Error(codeOf(err), "no page")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *conditions) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if len(req.Id) > 200 {
		return nil, status.Error(codes.Unavailable, "the backend is confused") // want `wrongcode/bad-request`
	}
	return &shopv1.Order{}, nil
}
