// Command invariants answers with Internal when what it has just found or made is gone.
package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct {
	shopv1.UnimplementedShopServer
	orders  map[string]*shopv1.Order
	index   []string
	backend shopv1.ShopClient
}

func (s *server) Create(order *shopv1.Order) error {
	if s.orders == nil {
		return errors.New("the store is closed")
	}
	s.orders[order.Id] = order
	return nil
}

func (s *server) CreateOrder(_ context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := s.Create(req.Order); err != nil {
		return nil, status.Error(codes.Internal, "the store failed")
	}
	order, ok := s.orders[req.Order.Id]
	if !ok {
		return nil, status.Error(codes.Internal, "order created but not found")
	}
	return order, nil
}

func (s *server) DeleteOrder(_ context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if s.orders[req.Id] == nil {
		return nil, status.Error(codes.NotFound, "no such order")
	}
	if !slices.Contains(s.index, req.Id) {
		return nil, status.Error(codes.Internal, "order not found in the index")
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func isAbsent(err error) bool { return status.Code(err) == codes.NotFound }

func isNotFound(err error) bool { return isAbsent(err) }

// Pay refuses on the success of its second call, whatever the first has failed with.
func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if _, err := s.backend.GetOrder(ctx, &shopv1.GetOrderRequest{Id: req.OrderId + "-draft"}); !isNotFound(err) {
		return nil, status.Error(codes.Unavailable, "try again")
	}
	if _, err := s.backend.GetOrder(ctx, &shopv1.GetOrderRequest{Id: req.OrderId}); err == nil {
		return nil, status.Error(codes.AlreadyExists, "paid before")
	}
	return &shopv1.PayResponse{}, nil
}

type filter struct{ text string }

func filterOf(req *shopv1.ListOrdersRequest) *filter {
	if req == nil {
		return nil
	}
	return &filter{req.Filter}
}

// ListOrders always has a request, and so a filter.
func (s *server) ListOrders(_ context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if filterOf(req) == nil {
		return nil, errors.New("bad request")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

var short = regexp.MustCompile(`^\w{1,8}$`)

func checkName(name string) error {
	if !short.MatchString(name) {
		return fmt.Errorf("invalid name %q", name)
	}
	if len(name) > 128 {
		return fmt.Errorf("invalid length of %q", name)
	}
	return nil
}

// Login's finding cites the first check, which may rule out the second.
func (s *server) Login(_ context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, checkName(req.Username) // want `main.go:90.*unknownuse/plain-error`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
