package store

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"reflect"
	"sync"
)

// Codec is gob for many separate values of one type. A new gob stream describes the type and compiles a decoder for it,
// which costs more than most values do. A Codec keeps streams that are past that point, and stores the values alone.
type Codec struct {
	of      reflect.Type
	schema  []byte
	streams sync.Pool
}

type stream struct {
	wire    bytes.Buffer
	encoder *gob.Encoder
	decoder *gob.Decoder
}

// NewCodec returns the codec for a type, whose values it handles through pointers.
func NewCodec(of reflect.Type) (*Codec, error) {
	if holdsInterface(of, map[reflect.Type]bool{}) {
		return nil, fmt.Errorf("cannot store %s: it holds an interface value", of)
	}
	codec := &Codec{of: of}
	var schema bytes.Buffer
	if err := gob.NewEncoder(&schema).EncodeValue(reflect.New(of)); err != nil {
		return nil, fmt.Errorf("cannot store %s: %w", of, err)
	}
	codec.schema = schema.Bytes()
	return codec, nil
}

// Schema describes the encoding. Only a codec with the same schema can decode what this one encodes.
func (c *Codec) Schema() []byte { return c.schema }

// Encode returns the bytes of the value that pointer points to.
func (c *Codec) Encode(pointer any) ([]byte, error) {
	s, err := c.stream()
	if err != nil {
		return nil, err
	}
	if err := s.encoder.Encode(pointer); err != nil {
		return nil, err
	}
	defer c.streams.Put(s)
	return bytes.Clone(s.wire.Bytes()), nil
}

// Decode overwrites the value that pointer points to.
func (c *Codec) Decode(data []byte, pointer any) error {
	s, err := c.stream()
	if err != nil {
		return err
	}
	reflect.ValueOf(pointer).Elem().SetZero() // gob leaves alone the fields that were zero
	s.wire.Write(data)
	if err := s.decoder.Decode(pointer); err != nil {
		return err
	}
	c.streams.Put(s)
	return nil
}

// stream returns an empty stream whose two ends know the type. One that has failed is never put back.
func (c *Codec) stream() (*stream, error) {
	if s, ok := c.streams.Get().(*stream); ok {
		s.wire.Reset()
		return s, nil
	}
	s := &stream{}
	s.encoder, s.decoder = gob.NewEncoder(&s.wire), gob.NewDecoder(&s.wire)
	if err := s.encoder.EncodeValue(reflect.New(c.of)); err != nil {
		return nil, err
	}
	return s, s.decoder.DecodeValue(reflect.New(c.of))
}

// holdsInterface finds the values whose types gob describes in the middle of a stream.
func holdsInterface(t reflect.Type, seen map[reflect.Type]bool) bool {
	if seen[t] {
		return false
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Map:
		return holdsInterface(t.Key(), seen) || holdsInterface(t.Elem(), seen)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return holdsInterface(t.Elem(), seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if field.IsExported() && holdsInterface(field.Type, seen) {
				return true
			}
		}
		return false
	default:
		return t.Kind() == reflect.Interface
	}
}
