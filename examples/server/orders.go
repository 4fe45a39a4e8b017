// Package server is the Shop service. Each comment that starts with "Fault" marks a mistake made on purpose.
package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/shop/ledger"
	"example.com/shop/shopv1"
	"example.com/shop/store"
)

const orderQuota = 1000

// Server answers the Shop's RPCs.
type Server struct {
	shopv1.UnimplementedShopServer

	// Receipts is the folder that receipts are written to.
	Receipts string

	orders  store.Memory
	ledger  ledger.Ledger
	created atomic.Int64
}

// CreateOrder stores an order under a new id.
func (s *Server) CreateOrder(_ context.Context, req *shopv1.Order) (*shopv1.Order, error) {
	number := s.created.Add(1)
	if number > orderQuota {
		// Fault for errdetails: no RetryInfo tells the client how long to wait.
		return nil, status.Error(codes.ResourceExhausted, "the order quota is used up")
	}
	order := store.Order{ID: fmt.Sprint("order-", number), Cents: req.GetCents()}
	s.orders.Put(order)
	return message(order), nil
}

// GetOrder returns one order.
func (s *Server) GetOrder(_ context.Context, req *shopv1.OrderID) (*shopv1.Order, error) {
	if req.GetId() == "" {
		// Fault for internaluse: the caller's mistake pages the server's team.
		return nil, status.Error(codes.Internal, "id is required")
	}
	order, err := s.orders.Get(req.GetId())
	if errors.Is(err, store.ErrNotFound) {
		// Fault for wrongcode: clients retry a call that can never work.
		return nil, status.Error(codes.Unavailable, "order not found")
	}
	return message(order), nil
}

// Pay settles an order and writes its receipt.
func (s *Server) Pay(_ context.Context, req *shopv1.OrderID) (*shopv1.Order, error) {
	order, err := s.find(req.GetId())
	if err != nil {
		return nil, err
	}
	if order.Paid {
		// Fault for okerror: a status with the code OK is a nil error.
		return nil, status.Error(codes.OK, "the order is already paid")
	}
	if err := s.ledger.Settle(order.Cents); err != nil {
		// Fault for unknownuse: the error has no code.
		return nil, err
	}
	order.Paid = true
	s.orders.Put(order)
	if err := os.WriteFile(filepath.Join(s.Receipts, order.ID), fmt.Appendln(nil, order.Cents), 0o600); err != nil {
		// Fault for errleak: the client reads a path on the server.
		return nil, status.Errorf(codes.Internal, "writing the receipt: %v", err)
	}
	return message(order), nil
}

// CancelOrder removes an order.
func (s *Server) CancelOrder(_ context.Context, req *shopv1.OrderID) (*shopv1.Order, error) {
	order, err := s.find(req.GetId())
	if err != nil {
		// Fault for lostcode: formatting turns NotFound into text.
		return nil, fmt.Errorf("cancel: %v", err) //nolint:errorlint // the fault
	}
	s.orders.Delete(order.ID)
	return message(order), nil
}

func (s *Server) find(id string) (store.Order, error) {
	order, err := s.orders.Get(id)
	if err != nil {
		return order, status.Errorf(codes.NotFound, "no order %q", id)
	}
	return order, nil
}

func message(order store.Order) *shopv1.Order {
	return &shopv1.Order{Id: order.ID, Cents: order.Cents, Paid: order.Paid}
}
