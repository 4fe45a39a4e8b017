// Package api holds handlers that know their dependencies only as interfaces.
package api

import (
	"context"
	"fmt"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
)

// Orders has one implementation, and two doubles.
type Orders interface {
	Find(id string) (*shopv1.Order, error)
	Purge() error
	Lock(id string) error
}

// Printer has two implementations, of which one fails plainly.
type Printer interface{ Print(text string) error }

// Ledger has an implementation that nothing converts to it.
type Ledger interface{ Settle(id string) error }

// Directory is implemented by doubles alone.
type Directory interface{ Lookup(name string) error }

// Server serves the shop.
type Server struct {
	shopv1.UnimplementedShopServer
	Orders    Orders
	Printer   Printer
	Ledger    Ledger
	Directory Directory
	Journal   io.Writer
}

func (s *Server) GetOrder(ctx context.Context, req *shopv1.GetOrderRequest) (*shopv1.Order, error) {
	order, err := s.Orders.Find(req.GetId())
	if err != nil {
		return nil, err // want `(Shelf.*NotFound|NotFound.*Shelf).*unknownuse/plain-error`
	}
	return order, nil
}

func (s *Server) ListOrders(ctx context.Context, req *shopv1.ListOrdersRequest) (*shopv1.ListOrdersResponse, error) {
	if err := s.Orders.Purge(); err != nil {
		return nil, err
	}
	return &shopv1.ListOrdersResponse{}, nil
}

func (s *Server) DeleteOrder(ctx context.Context, req *shopv1.DeleteOrderRequest) (*shopv1.DeleteOrderResponse, error) {
	if err := s.Orders.Lock(req.Id); err != nil {
		return nil, fmt.Errorf("lock: %v", err) // want `Aborted.*lostcode/flattened`
	}
	if _, err := s.Orders.Find(req.Id); err != nil {
		return nil, status.Error(codes.Internal, "lookup failed") // want `NotFound.*wrongcode/unmapped`
	}
	return &shopv1.DeleteOrderResponse{}, nil
}

func (s *Server) CreateOrder(ctx context.Context, req *shopv1.CreateOrderRequest) (*shopv1.Order, error) {
	return req.Order, s.Printer.Print("label") // want `Thermal.*unknownuse/plain-error`
}

func (s *Server) Pay(ctx context.Context, req *shopv1.PayRequest) (*shopv1.PayResponse, error) {
	if err := s.Ledger.Settle(req.OrderId); err != nil {
		return nil, err
	}
	return &shopv1.PayResponse{Success: true}, nil
}

func (s *Server) Login(ctx context.Context, req *shopv1.LoginRequest) (*shopv1.LoginResponse, error) {
	return &shopv1.LoginResponse{}, s.Directory.Lookup(req.Username)
}

// io.Writer is declared outside the module, but only one value reaches the field.
func (s *Server) WatchOrders(req *shopv1.ListOrdersRequest, stream shopv1.Shop_WatchOrdersServer) error {
	_, err := s.Journal.Write([]byte(req.Filter))
	return err // want `Tape.Write.*unknownuse/plain-error`
}
