package codec_test

import (
	"bytes"
	"reflect"
	"testing"
)

// Whatever decodes is a value like any other: it encodes, and then stays as it is.
func FuzzDecode(f *testing.F) {
	data := newCodec(f).Encode(sample())
	f.Add(data)
	f.Add(data[:len(data)/2])
	f.Add([]byte{0x01, 0x00, 0x03})                         // a reference to a string that has not been read
	f.Add([]byte{0x00, 0x02, 0x02, 0x00, 0x02, 0x01})       // a pointer to itself
	f.Add([]byte{0x00, 0x04, 0xfe, 0xff, 0xff, 0xff, 0x7f}) // a list longer than its bytes
	f.Fuzz(func(t *testing.T, data []byte) {
		c, first, second := newCodec(t), &tree{}, &tree{}
		if c.Decode(bytes.Clone(data), first) != nil {
			return
		}
		if err := c.Decode(c.Encode(first), second); err != nil {
			t.Fatalf("%x decodes to what cannot be decoded again: %v", data, err)
		}
		if first.Name != second.Name || !bytes.Equal(first.Data, second.Data) || first.Pair != second.Pair || len(first.Branches) != len(second.Branches) {
			t.Errorf("%x is %+v, which reads back as %+v", data, first, second)
		}
	})
}

func FuzzRoundTrip(f *testing.F) {
	f.Add("", "", int8(0), uint64(0), 0, []byte(nil))
	f.Add("same", "same", int8(-128), uint64(1<<63), -1, []byte("\x00\xff"))
	f.Fuzz(func(t *testing.T, name, key string, small int8, large uint64, number int, data []byte) {
		leaf := &tree{Name: key, Large: large, Flag: small < 0, Data: append([]byte(nil), data...)}
		want := &tree{Name: name, Small: small, Pair: [2]int{number, -number}, ByName: map[string][]int{key: {number}, name: nil}, Ninth: leaf, Branches: []*tree{leaf, nil}}
		c, got := newCodec(t), &tree{}
		if err := c.Decode(c.Encode(want), got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	})
}
