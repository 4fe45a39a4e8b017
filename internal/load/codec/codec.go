// Package codec turns plain data into bytes and back.
//
// It takes what gob takes, but for interfaces. Unlike gob, it writes a string, a slice or a pointer that occurs again as a
// reference to the first, and has no start-up cost for each value. Summaries repeat file names and share most of their
// parts, and a run reads thousands of them. The bytes describe no type: only the same build of the program can read them.
package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
)

// Codec handles the values of one type, through pointers to them. It is safe for concurrent use.
type Codec struct {
	root *shape
	// encoders are kept for their memory, which costs more to grow than to fill.
	encoders sync.Pool
}

// shape is what the encoder and the decoder need to know about a type.
type shape struct {
	kind      reflect.Kind
	bytes     bool   // a slice of bytes
	numbers   bool   // a slice of other integers, which is cheaper to write again than to recognise
	key, elem *shape // of a map, a slice, an array or a pointer
	fields    []field
}

type field struct {
	index int
	*shape
}

// maskSize is the number of bytes that say which of a struct's fields are not zero.
func (s *shape) maskSize() int { return len(s.fields)/8 + 1 }

// New returns the codec for a type.
func New(of reflect.Type) (*Codec, error) {
	root, err := shapeOf(of, map[reflect.Type]*shape{})
	if err != nil {
		return nil, fmt.Errorf("cannot store %s: %w", of, err)
	}
	return &Codec{root: root}, nil
}

func shapeOf(t reflect.Type, known map[reflect.Type]*shape) (s *shape, err error) {
	if s := known[t]; s != nil {
		return s, nil
	}
	s = &shape{kind: t.Kind()}
	known[t] = s
	switch s.kind {
	case reflect.Bool, reflect.String:
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		s.kind = reflect.Int
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		s.kind = reflect.Uint
	case reflect.Float32, reflect.Float64:
		s.kind = reflect.Float64
	case reflect.Map:
		if s.key, err = shapeOf(t.Key(), known); err == nil {
			s.elem, err = shapeOf(t.Elem(), known)
		}
	case reflect.Slice, reflect.Array, reflect.Pointer:
		s.bytes = t == reflect.TypeFor[[]byte]()
		s.elem, err = shapeOf(t.Elem(), known)
		s.numbers = s.kind == reflect.Slice && (s.elem.kind == reflect.Int || s.elem.kind == reflect.Uint)
	case reflect.Struct:
		for i := 0; i < t.NumField() && err == nil; i++ {
			if t.Field(i).IsExported() {
				var inner *shape
				inner, err = shapeOf(t.Field(i).Type, known)
				s.fields = append(s.fields, field{i, inner})
			}
		}
		if t.NumField() > 0 && len(s.fields) == 0 {
			err = fmt.Errorf("%s has no exported field", t)
		}
	default:
		err = fmt.Errorf("it holds a value of type %s", t)
	}
	return s, err
}

// Encode returns the bytes of the value that pointer points to. Equal bytes mean equal values.
func (c *Codec) Encode(pointer any) []byte {
	e, ok := c.encoders.Get().(*encoder)
	if !ok {
		e = &encoder{strings: map[string]uint64{}, shared: map[identity]uint64{}}
	}
	e.value(c.root, reflect.ValueOf(pointer).Elem())
	data := slices.Clone(e.out)
	e.out = e.out[:0]
	clear(e.strings)
	clear(e.shared)
	c.encoders.Put(e)
	return data
}

// Decode overwrites the value that pointer points to. Its byte slices are parts of data.
func (c *Codec) Decode(data []byte, pointer any) (err error) {
	defer func() {
		if recover() != nil { // a length or a reference is out of range
			err = errDamaged
		}
	}()
	into := reflect.ValueOf(pointer).Elem()
	into.SetZero()
	d := decoder{in: slices.Clip(data)}
	if d.value(c.root, into); d.damaged || d.at < len(d.in) {
		return errDamaged
	}
	return nil
}

var errDamaged = errors.New("the stored bytes are damaged")

// A string, a slice, a map or a pointer starts with a number: twice its length, or twice the index of an earlier one plus 1.
func appendLength(out []byte, length int) []byte { return binary.AppendUvarint(out, uint64(length)<<1) }

func appendReference(out []byte, index uint64) []byte { return binary.AppendUvarint(out, index<<1|1) }
