// Package store keeps orders in memory.
package store

import (
	"errors"
	"sync"
)

// ErrNotFound means that no order has the id.
var ErrNotFound = errors.New("order not found")

// Order is one purchase.
type Order struct {
	ID    string
	Cents int64
	Paid  bool
}

// Memory is an empty store as it is.
type Memory struct{ orders sync.Map }

// Get returns the order with that id.
func (m *Memory) Get(id string) (Order, error) {
	order, ok := m.orders.Load(id)
	if !ok {
		return Order{}, ErrNotFound
	}
	return order.(Order), nil
}

// Put adds or replaces an order.
func (m *Memory) Put(order Order) { m.orders.Store(order.ID, order) }

// Delete removes an order, if it is there.
func (m *Memory) Delete(id string) { m.orders.Delete(id) }
