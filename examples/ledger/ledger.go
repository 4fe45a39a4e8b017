// Package ledger books payments.
package ledger

import (
	"errors"
	"sync/atomic"
)

// Ledger is a running total.
type Ledger struct{ cents atomic.Int64 }

// Settle books an amount.
func (l *Ledger) Settle(cents int64) error {
	if l.cents.Add(cents) < 0 {
		return errors.New("the books do not balance")
	}
	return nil
}
