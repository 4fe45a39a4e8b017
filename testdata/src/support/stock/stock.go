// Package stock is a domain layer that answers with statuses.
package stock

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// Shelf counts what can be sold.
type Shelf struct{ Units map[string]int32 }

// Count fails with NotFound only.
func (s *Shelf) Count(sku string) (int32, error) {
	units, ok := s.Units[sku]
	if !ok {
		return 0, status.Errorf(codes.NotFound, "no product %q", sku)
	}
	return units, nil
}

// Reserve fails with NotFound or FailedPrecondition.
func (s *Shelf) Reserve(sku string) error {
	units, err := s.Count(sku)
	if err != nil {
		return err
	}
	if units == 0 {
		return status.Error(codes.FailedPrecondition, "restock the product first")
	}
	s.Units[sku]--
	return nil
}
