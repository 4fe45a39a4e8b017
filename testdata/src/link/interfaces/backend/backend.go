// Package backend implements the handlers' interfaces without importing them.
package backend

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/fixtures/src/shopv1"
	"example.com/fixtures/src/support/orderdb"
)

// Shelf keeps orders in memory.
type Shelf struct {
	orders map[string]*shopv1.Order
	busy   bool
}

func (s *Shelf) Find(id string) (*shopv1.Order, error) {
	order, ok := s.orders[id]
	if !ok {
		return nil, orderdb.ErrNotFound
	}
	return order, nil
}

func (s *Shelf) Purge() error {
	if s.busy {
		return status.Error(codes.Unavailable, "try again later")
	}
	return nil
}

func (s *Shelf) Lock(string) error {
	if s.busy {
		return status.Error(codes.Aborted, "a concurrent change won")
	}
	return nil
}

// Thermal is a printer that jams.
type Thermal struct{}

func (Thermal) Print(string) error { return errors.New("printer jam") }

// Silent is a printer that never fails.
type Silent struct{}

func (Silent) Print(string) error { return nil }

// Abacus happens to have Ledger's method.
type Abacus struct{}

func (Abacus) Settle(string) error { return errors.New("a bead fell off") }

// Tape is the module's only io.Writer.
type Tape struct{}

func (Tape) Write([]byte) (int, error) { return 0, errors.New("the tape tore") }
