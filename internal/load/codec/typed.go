package codec

import "reflect"

// Of is the codec of a type that is known when the program is written.
type Of[T any] struct{ codec *Codec }

// Must returns the codec of T. It panics if T is not plain data.
func Must[T any]() Of[T] {
	made, err := New(reflect.TypeFor[T]())
	if err != nil {
		panic(err)
	}
	return Of[T]{made}
}

// Encode returns the bytes of a value.
func (c Of[T]) Encode(value *T) []byte { return c.codec.Encode(value) }

// Decode returns a new value, whose byte slices are parts of data.
func (c Of[T]) Decode(data []byte) (*T, error) {
	value := new(T)
	if err := c.codec.Decode(data, value); err != nil {
		return nil, err
	}
	return value, nil
}
