package codec

import (
	"encoding/binary"
	"math"
	"math/bits"
	"reflect"
)

type decoder struct {
	in      []byte
	at      int // an offset, since writing a slice costs a write barrier
	strings []string
	shared  []reflect.Value
	damaged bool
}

// value fills v, which is zero.
func (d *decoder) value(s *shape, v reflect.Value) {
	switch s.kind {
	case reflect.Bool:
		v.SetBool(d.number() != 0)
	case reflect.Int:
		n := d.number()
		v.SetInt(int64(n>>1) ^ -int64(n&1))
	case reflect.Uint:
		v.SetUint(d.number())
	case reflect.Float64:
		v.SetFloat(math.Float64frombits(d.number()))
	case reflect.Struct:
		mask := d.take(s.maskSize())
		for i, set := range mask {
			for ; set != 0; set &= set - 1 {
				f := s.fields[8*i+bits.TrailingZeros8(set)]
				d.value(f.shape, v.Field(f.index))
			}
		}
	default:
		d.counted(s, v)
	}
}

func (d *decoder) counted(s *shape, v reflect.Value) {
	switch n := d.number(); {
	case n == 0:
	case n&1 == 1 && s.kind == reflect.String:
		v.SetString(d.strings[n>>1])
	case n&1 == 1:
		v.Set(d.shared[n>>1])
	case n>>1 > uint64(len(d.in)-d.at): // each element takes a byte
		d.damaged = true
	default:
		d.content(s, v, int(n>>1))
	}
}

func (d *decoder) content(s *shape, v reflect.Value, length int) {
	switch {
	case s.kind == reflect.String:
		text := string(d.take(length))
		d.strings = append(d.strings, text)
		v.SetString(text)
	case s.bytes:
		v.SetBytes(d.take(length))
	case s.kind == reflect.Pointer:
		made := reflect.New(v.Type().Elem())
		d.shared = append(d.shared, made)
		v.Set(made)
		d.value(s.elem, made.Elem())
	case s.kind == reflect.Map:
		v.Set(reflect.MakeMapWithSize(v.Type(), length))
		for range length {
			key, elem := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			d.value(s.key, key)
			d.value(s.elem, elem)
			v.SetMapIndex(key, elem)
		}
	default:
		if s.kind == reflect.Slice {
			v.Grow(length)
			v.SetLen(length)
			v.SetCap(length) // or an append to a shared slice would show in its other uses
			if !s.numbers {
				d.shared = append(d.shared, v)
			}
		}
		for i := range length {
			d.value(s.elem, v.Index(i))
		}
	}
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.in[d.at:])
	if size <= 0 {
		d.damaged = true
		return 0
	}
	d.at += size
	return n
}

func (d *decoder) take(length int) []byte {
	d.at += length
	return d.in[d.at-length : d.at : d.at]
}
