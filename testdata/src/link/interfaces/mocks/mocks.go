// Package mocks holds doubles in files that are not tests.
package mocks

import (
	"errors"

	"example.com/fixtures/src/link/interfaces/api"
)

// MockOrders always fails.
type MockOrders struct{ api.Orders }

func (MockOrders) Purge() error { return errors.New("boom") }

// FakeDirectory always fails.
type FakeDirectory struct{}

func (FakeDirectory) Lookup(string) error { return errors.New("boom") }

// Server returns a server on the doubles.
func Server() *api.Server { return &api.Server{Orders: MockOrders{}, Directory: FakeDirectory{}} }
