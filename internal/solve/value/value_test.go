package value_test

import (
	"testing"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

func status(p *value.Pool, code catalog.Code) *value.Value {
	return p.Of(value.Value{Kind: value.Status, Code: code})
}

func list(p *value.Pool, parts ...*value.Value) *value.Value {
	return p.Of(value.Value{Kind: value.List, Parts: parts})
}

func TestEqualValuesAreOnePointer(t *testing.T) {
	p := value.NewPool()
	wrapped := func(code catalog.Code) *value.Value { return p.Wrapped("fmt", status(p, code)) }
	if first, again := wrapped(catalog.NotFound), wrapped(catalog.NotFound); first != again || first == wrapped(catalog.Aborted) {
		t.Error("values should be the same just when their parts are")
	}
	if p.Of(value.Value{}) != p.Unknown {
		t.Error("the zero value is not \"can't tell\"")
	}
}

func TestDoubtSpreadsOutwards(t *testing.T) {
	p := value.NewPool()
	sure := status(p, catalog.NotFound)
	doubted := p.Doubted(sure, true)
	if sure.Doubt || !doubted.Doubt || p.Sure(doubted) != sure {
		t.Errorf("%v in doubt is %v, and sure again %v", sure, doubted, p.Sure(doubted))
	}
	if !p.Wrapped("fmt", doubted).Doubt || !p.WithField(p.Nil, p.Const("T.Err"), doubted).Doubt {
		t.Error("what holds a value in doubt is not in doubt itself")
	}
}

// Recursion ends only because each way to grow a value does.
func TestValuesStopGrowing(t *testing.T) {
	p := value.NewPool()
	for name, test := range map[string]struct {
		grow func(*value.Value) *value.Value
		cut  bool
	}{
		"like links": {func(v *value.Value) *value.Value { return p.Wrapped("fmt", v) }, false},
		"a bag": {func(v *value.Value) *value.Value {
			return p.Bag(list(p, append([]*value.Value{status(p, catalog.NotFound)}, v.Parts...)...))
		}, false},
		"unlike links": {func(v *value.Value) *value.Value { return p.Wrapped("fmt", p.Wrapped("errors", v)) }, false},
		"types of its own": {func(v *value.Value) *value.Value {
			inner := p.Of(value.Value{Kind: value.Object, Name: value.ErrorMark, Type: "*p.List", Parts: []*value.Value{list(p, v)}})
			return p.Linked(p.Of(value.Value{Kind: value.Object, Name: value.ErrorMark, Type: "*p.Step", Parts: []*value.Value{inner}}))
		}, false},
		"nested lists": {func(v *value.Value) *value.Value { return list(p, v) }, true},
	} {
		seen := map[*value.Value]bool{}
		v, cut := status(p, catalog.NotFound), false
		for ; !seen[v]; v = test.grow(v) {
			if seen[v] = true; len(seen) > 100 {
				t.Fatalf("%s: no end at %v", name, v)
			}
		}
		if cut = v.Find(func(part *value.Value) bool { return part == p.Unknown }) != nil; cut != test.cut {
			t.Errorf("%s: ends at %v; what is cut off must become unknown, and nothing else", name, v)
		}
		if !cut && v.Find(func(part *value.Value) bool { return part.Code == catalog.NotFound }) == nil {
			t.Errorf("%s: ends at %v, without the status inside", name, v)
		}
	}
}

func TestEqual(t *testing.T) {
	p := value.NewPool()
	own, eof, plain := p.Sentinel("example.com/p.ErrGone"), p.Sentinel("io.EOF"), p.Of(value.Value{Kind: value.Plain})
	library := p.Of(value.Value{Kind: value.Library, Name: "os"})
	kind := func(n int) *value.Value {
		return p.Typed(p.WithField(p.Nil, p.Const("E.kind"), p.Int(n)), "example.com/p.E")
	}
	for _, test := range []struct {
		a, b *value.Value
		want value.Answer
	}{
		{own, own, value.Yes}, {own, eof, value.No}, {own, plain, value.No}, {own, p.Wrapped("fmt", own), value.No},
		{p.Unknown, p.Nil, value.No}, {p.Unknown, own, value.Either}, {nil, p.Nil, value.Either},
		{p.Typed(p.Nil, "*example.com/p.E"), p.Nil, value.No},
		{library, eof, value.Either}, {library, own, value.No}, {p.Typical(library), eof, value.No},
		{kind(1), kind(1), value.Yes}, {kind(1), kind(2), value.No},
		{kind(1), p.Of(value.Value{Kind: value.Object, Type: "example.com/p.E", Open: true}), value.Unsure},
	} {
		if got, reversed := value.Equal(test.a, test.b), value.Equal(test.b, test.a); got != test.want || reversed != got {
			t.Errorf("%v == %v is %d, and reversed %d; want %d", test.a, test.b, got, reversed, test.want)
		}
	}
}

func TestContainers(t *testing.T) {
	p := value.NewPool()
	one, two, three := p.Int(1), p.Int(2), p.Int(3)
	table := p.WithEntry(p.Of(value.Value{Kind: value.Table}), one, two)
	for _, test := range []struct {
		name  string
		got   *value.Value
		want  string
		exact bool
	}{
		{"a known index replaces", p.WithElement(list(p, one, two), one, three), "list(const 1, const 3)", true},
		{"an unknown index adds", p.WithElement(list(p, one), p.Data, three), "list(maybe(const 1), maybe(const 3))", false},
		{"a known key replaces", p.WithEntry(table, one, three), "table(const 3)", true},
		{"an unknown key adds", p.WithEntry(table, p.Data, three), "table(const 2, const 3)", false},
		{"either keeps the order", p.Either(list(p, one, three), list(p, one, two, three)), "list(const 1, maybe(const 2), const 3)", false},
	} {
		if _, exact := test.got.Len(); test.got.String() != test.want || exact != test.exact {
			t.Errorf("%s: got %v, of known length: %t; want %s", test.name, test.got, exact, test.want)
		}
	}
	key, other := p.Const("T.a"), p.Const("T.b")
	if p.Field(p.WithField(p.Nil, key, one), other) != p.Nil || p.Field(p.WithField(p.Data, key, one), other) != nil {
		t.Error("a field that was never set should be zero in a new struct, and not known in any other")
	}
}
