// Command bounded keeps values within bounds before its store checks them again.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func list(size int) error {
	if size <= 0 || size > 1000 {
		return errors.New("the size is invalid")
	}
	return nil
}

type query struct{ size int }

func (q *query) normalize() {
	if q.size <= 0 || q.size > 100 {
		q.size = 20
	}
}

func (*server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	size := int(req.PageSize)
	if size <= 0 {
		size = 20
	}
	if err := list(min(size, 100)); err != nil {
		return nil, status.Error(codes.Internal, "the listing failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (*server) WatchOrders(req *shopv1.ListOrdersRequest, _ grpc.ServerStreamingServer[shopv1.Order]) error {
	q := query{size: int(req.PageSize)}
	q.normalize()
	return list(q.size)
}

// A default leaves the negative amounts, and the large ones.
func (*server) Pay(_ context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	cents := int(req.AmountCents)
	if cents == 0 {
		cents = 20
	}
	if err := list(cents); err != nil {
		return nil, status.Error(codes.Internal, "the payment failed") // want `InvalidArgument.*internaluse/validator`
	}
	return &shopv1.PayResponse{}, nil
}

func evict(key string) error {
	if key == "" {
		return errors.New("the key is required")
	}
	return nil
}

func (*server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := evict(fmt.Sprintf("orders/%s", req.Id)); err != nil {
		return nil, status.Error(codes.Internal, "the eviction failed")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

var created int

// Neither the server's own key nor a buffer can fail it.
func (*server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := evict(strconv.Itoa(created)); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := json.NewEncoder(&text).Encode(created); err != nil {
		return nil, err
	}
	return req.Order, nil
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
