package plain

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

type carriers struct {
	shopv1.UnimplementedShopServer
	db       *orderdb.DB
	upstream shopv1.ShopClient
}

type fetched struct {
	order *shopv1.Order
	err   error
}

func (s *carriers) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	results := make(chan fetched, 1)
	go func() { results <- fetched{err: s.db.Vacuum(ctx)} }()
	result := <-results
	return result.order, result.err // want `unknownuse/plain-error`
}

// The same route, but what travels has a status.
func (s *carriers) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	results := make(chan fetched, 1)
	go func() {
		order, err := s.upstream.GetOrder(ctx, &shopv1.GetOrderRequest{Id: req.Id})
		results <- fetched{order, err}
	}()
	result := <-results
	return &shopv1.DeleteOrderResponse{}, result.err
}

func hasID(order *shopv1.Order) error {
	if order.GetId() == "" {
		return status.Error(codes.InvalidArgument, "id is required")
	}
	return nil
}

func hasItems(order *shopv1.Order) error {
	if len(order.GetItems()) == 0 {
		return errors.New("items are required")
	}
	return nil
}

func (s *carriers) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	for _, check := range []func(*shopv1.Order) error{hasID, hasItems} {
		if err := check(req.Order); err != nil {
			return nil, err // want `unknownuse/plain-error`
		}
	}
	return req.Order, nil
}

type tillError struct{ drawer int }

func (e *tillError) Error() string { return "the till is stuck" }

func openTill() *tillError { return nil }

// A nil pointer in an interface is not a nil error, so every call fails.
func (s *carriers) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	var stuck *tillError
	return &shopv1.PayResponse{Success: true}, stuck // want `unknownuse/plain-error`
}

func (s *carriers) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	if stuck := openTill(); stuck != nil {
		return nil, status.Error(codes.Internal, "the till is stuck")
	}
	return &shopv1.LoginResponse{}, nil
}
