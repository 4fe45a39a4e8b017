// Package hidden wraps statuses in types of its own.
package hidden

import (
	"context"
	"os"

	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/stock"
)

type sealed struct {
	step  string
	cause error
}

func (e *sealed) Error() string { return e.step + ": " + e.cause.Error() }

type open struct{ cause error }

func (e open) Error() string { return "shop: " + e.cause.Error() }
func (e open) Unwrap() error { return e.cause }

type forwarding struct{ cause error }

func (e forwarding) Error() string              { return "shop: " + e.cause.Error() }
func (e forwarding) GRPCStatus() *status.Status { return status.Convert(e.cause) }

type server struct {
	shopv1.UnimplementedShopServer
	shelf *stock.Shelf
}

func (s *server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	if _, err := s.shelf.Count(req.Id); err != nil {
		return nil, &sealed{step: "count", cause: err} // want `NotFound.*lostcode/hidden`
	}
	return &shopv1.Order{}, nil
}

func (s *server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if _, err := s.shelf.Count(req.Id); err != nil {
		return nil, open{err}
	}
	if err := s.shelf.Reserve(req.Id); err != nil {
		return nil, forwarding{err}
	}
	if err := os.Remove("/var/spool/shop/last"); err != nil {
		return nil, &sealed{step: "there was no code to lose", cause: err}
	}
	return &shopv1.DeleteOrderResponse{}, nil
}
