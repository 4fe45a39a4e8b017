// Package memory is a store of orders.
package memory

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"

	"github.com/grpcstatuslint/grpcstatuslint/oracle/layered/shop"
)

// Store keeps at most two orders, for one caller at a time.
type Store struct{ Orders map[string]*shopv1.Order }

// Get returns an order.
func (s *Store) Get(id string) (*shopv1.Order, error) {
	order, ok := s.Orders[id]
	if !ok {
		return nil, shop.ErrNotFound
	}
	if order.GetState() == shopv1.State_STATE_FAILED {
		return nil, errors.New("the record is damaged")
	}
	return order, nil
}

// Add keeps a new order.
func (s *Store) Add(order *shopv1.Order) error {
	if _, taken := s.Orders[order.GetId()]; taken {
		return shop.ErrExists
	}
	if len(s.Orders) == 2 {
		return status.Error(codes.ResourceExhausted, "the store is full")
	}
	s.Orders[order.GetId()] = order
	return nil
}

// Remove drops an order that has not changed.
func (s *Store) Remove(id, etag string) error {
	order, ok := s.Orders[id]
	if !ok {
		return shop.ErrNotFound
	}
	if order.GetEtag() != etag {
		return shop.ErrConflict
	}
	delete(s.Orders, id)
	return nil
}
