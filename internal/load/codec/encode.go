package codec

import (
	"encoding/binary"
	"math"
	"reflect"
)

type encoder struct {
	out     []byte
	strings map[string]uint64
	shared  map[identity]uint64
}

// identity tells one slice or pointer from another, whatever they hold.
type identity struct {
	shape   *shape
	address uintptr
	length  int
}

// value appends at least one byte, and reports whether the value is other than zero.
func (e *encoder) value(s *shape, v reflect.Value) bool {
	switch s.kind {
	case reflect.Bool:
		if v.Bool() {
			return e.number(1)
		}
		return e.number(0)
	case reflect.Int:
		e.out = binary.AppendVarint(e.out, v.Int())
		return v.Int() != 0
	case reflect.Uint:
		return e.number(v.Uint())
	case reflect.Float64:
		return e.number(math.Float64bits(v.Float()))
	case reflect.String:
		return e.string(v.String())
	case reflect.Struct:
		return e.fields(s, v)
	case reflect.Pointer:
		if v.IsNil() {
			return e.number(0)
		}
		if e.first(identity{s, v.Pointer(), 1}) {
			e.value(s.elem, v.Elem())
		}
		return true
	default:
		return e.collection(s, v)
	}
}

func (e *encoder) number(n uint64) bool {
	e.out = binary.AppendUvarint(e.out, n)
	return n != 0
}

func (e *encoder) string(text string) bool {
	if text == "" {
		return e.number(0)
	}
	if index, seen := e.strings[text]; seen {
		e.out = appendReference(e.out, index)
		return true
	}
	e.strings[text] = uint64(len(e.strings))
	e.out = append(appendLength(e.out, len(text)), text...)
	return true
}

func (e *encoder) fields(s *shape, v reflect.Value) (some bool) {
	mask := len(e.out)
	e.out = append(e.out, make([]byte, s.maskSize())...)
	for i, f := range s.fields {
		if start := len(e.out); e.value(f.shape, v.Field(f.index)) {
			e.out[mask+i/8] |= 1 << (i % 8)
			some = true
		} else {
			e.out = e.out[:start]
		}
	}
	return some
}

func (e *encoder) collection(s *shape, v reflect.Value) bool {
	length := v.Len()
	switch {
	case length == 0:
		return e.number(0)
	case s.bytes:
		e.out = append(appendLength(e.out, length), v.Bytes()...)
		return true
	case s.kind == reflect.Map:
		e.out = appendLength(e.out, length)
		for key, elem := range v.Seq2() {
			e.value(s.key, key)
			e.value(s.elem, elem)
		}
		return true
	case s.kind == reflect.Array || s.numbers:
		e.out = appendLength(e.out, length)
	case !e.first(identity{s, v.Pointer(), length}):
		return true
	}
	for i := range length {
		e.value(s.elem, v.Index(i))
	}
	return true
}

// first appends a length if the slice or pointer is new, or else a reference.
func (e *encoder) first(id identity) bool {
	if index, seen := e.shared[id]; seen {
		e.out = appendReference(e.out, index)
		return false
	}
	e.shared[id] = uint64(len(e.shared))
	e.out = appendLength(e.out, id.length)
	return true
}
