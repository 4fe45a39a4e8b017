// Command settled asks the same question of a field twice.
package main

import (
	"context"
	"errors"
	"net/mail"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

type server struct{ shopv1.UnimplementedShopServer }

func admit(_ context.Context, order *shopv1.Order) error {
	if _, err := mail.ParseAddress(order.CustomerEmail); err != nil {
		return status.Error(codes.InvalidArgument, "customer_email is no address")
	}
	return nil
}

func notify(address string) error {
	_, err := mail.ParseAddress(address)
	return err
}

func (s *server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	if err := admit(ctx, req.Order); err != nil {
		return nil, err
	}
	if err := notify(req.Order.CustomerEmail); err != nil {
		return nil, err
	}
	if err := notify(req.Order.Etag); err != nil {
		return nil, err // want `a request that mail.ParseAddress rejects.*unknownuse/plain-error`
	}
	return req.Order, nil
}

func present(id string) error {
	if id == "" {
		return errors.New("no id")
	}
	return nil
}

func lock(_ context.Context, id string) error {
	if err := present(id); err != nil {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	return query(context.Background())
}

func (s *server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := present(req.OrderId); err != nil {
		return nil, status.Error(codes.InvalidArgument, err.Error())
	}
	if err := lock(ctx, req.OrderId); err != nil {
		return nil, status.Error(codes.Aborted, "the order is locked")
	}
	return &shopv1.PayResponse{}, nil
}

type page struct{ PageSize int32 }

var query func(context.Context) error

func list(ctx context.Context, of *page) error {
	if of != nil && of.PageSize == 0 {
		return status.Error(codes.InvalidArgument, "the page has no size")
	}
	return query(ctx)
}

func (s *server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	var of *page
	if req.PageSize > 0 {
		of = &page{PageSize: req.PageSize}
	}
	if err := list(ctx, of); err != nil {
		return nil, status.Error(codes.Internal, "the list failed")
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *server) WatchOrders(req *shopv1.ListOrdersRequest, stream grpc.ServerStreamingServer[shopv1.Order]) error {
	if err := list(stream.Context(), &page{PageSize: req.PageSize}); err != nil {
		return status.Error(codes.Internal, "the list failed") // want `InvalidArgument`
	}
	return nil
}

type record struct{ ID string }

var read func(ctx context.Context, key string, into *record)

// A result that a call fills is stored data, although a later return sets it too.
func fetch(ctx context.Context, id string) (found record, err error) {
	read(ctx, id, &found)
	if found.ID != id {
		return record{}, errors.New("wrong record")
	}
	return found, nil
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	found, err := fetch(ctx, req.Id)
	return &shopv1.Order{Id: found.ID}, err // want `give it the code of its cause.*unknownuse/plain-error`
}

func main() { shopv1.RegisterShopServer(grpc.NewServer(), &server{}) }
