package store

import "github.com/grpcstatuslint/grpcstatuslint/internal/load/codec"

// Table stores values of one type, which must be plain data.
type Table[T any] struct{ codec codec.Of[T] }

// NewTable panics if T is not plain data.
func NewTable[T any]() Table[T] { return Table[T]{codec.Must[T]()} }

// Get returns the value under key, or nil.
func (t Table[T]) Get(from *Store, key Digest) *T {
	data, ok := from.Get(key)
	if !ok {
		return nil
	}
	value, _ := t.codec.Decode(data) // what is damaged is made again
	return value
}

// Put replaces the value under key, if it can.
func (t Table[T]) Put(into *Store, key Digest, value *T) {
	if into.Accepts() {
		into.Put(key, t.codec.Encode(value))
	}
}
