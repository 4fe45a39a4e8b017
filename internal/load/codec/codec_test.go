package codec_test

import (
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/grpcstatuslint/grpcstatuslint/internal/load/codec"
)

type tree struct {
	Name     string
	Small    int8
	Large    uint64
	Share    float64
	Flag     bool
	Data     []byte
	Pair     [2]int
	Empty    []struct{}
	ByName   map[string][]int
	Ninth    *tree
	Branches []*tree
}

func sample() *tree {
	leaf := &tree{Name: "leaf"}
	return &tree{
		Name: "root", Small: math.MinInt8, Large: math.MaxUint64, Share: -0.5, Flag: true, Data: []byte("data"), Pair: [2]int{0, -1},
		Empty: make([]struct{}, 3), ByName: map[string][]int{"": {0}, "root": nil}, Ninth: &tree{}, Branches: []*tree{leaf, nil, leaf},
	}
}

func newCodec(t testing.TB) *codec.Codec {
	t.Helper()
	c, err := codec.New(reflect.TypeFor[tree]())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestRoundTrip(t *testing.T) {
	c, got := newCodec(t), &tree{}
	for _, want := range []*tree{sample(), {}, {Name: "only"}} {
		if err := c.Decode(c.Encode(want), got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
}

func TestWhatIsSharedIsWrittenOnce(t *testing.T) {
	value := &tree{}
	for range 40 { // written out, this would have 2^40 leaves
		value = &tree{Name: strings.Repeat("long", 100), Branches: []*tree{value, value}}
	}
	c, got := newCodec(t), &tree{}
	data := c.Encode(value)
	if err := c.Decode(data, got); err != nil || len(data) > 1000 || got.Branches[0] != got.Branches[1] {
		t.Errorf("%d bytes, %v", len(data), err)
	}
}

func TestSharedSlicesGrowApart(t *testing.T) {
	list := []*tree{{}, {}, {}, {}, {}}
	c, got := newCodec(t), &tree{}
	if err := c.Decode(c.Encode(&tree{Branches: list, Ninth: &tree{Branches: list}}), got); err != nil {
		t.Fatal(err)
	}
	got.Branches = append(got.Branches, &tree{Name: "mine"})
	got.Ninth.Branches = append(got.Ninth.Branches, &tree{Name: "yours"})
	if name := got.Branches[len(list)].Name; name != "mine" {
		t.Errorf("got %s", name)
	}
}

func TestTruncatedBytesAreRefused(t *testing.T) {
	c := newCodec(t)
	data := c.Encode(sample())
	for length := range data {
		if c.Decode(data[:length], &tree{}) == nil {
			t.Errorf("decoded %d bytes of %d", length, len(data))
		}
	}
	if c.Decode(append(data, 0), &tree{}) == nil {
		t.Error("decoded a byte too many")
	}
}

func TestTypesThatAreNotPlainData(t *testing.T) {
	for want, of := range map[string]reflect.Type{
		"a value of type error":           reflect.TypeFor[struct{ Causes map[string][]error }](),
		"time.Time has no exported field": reflect.TypeFor[struct{ When time.Time }](),
	} {
		if _, err := codec.New(of); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", of, err, want)
		}
	}
}
