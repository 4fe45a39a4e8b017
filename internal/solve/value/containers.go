package value

import (
	"slices"
)

// This file reads and updates structs, lists and maps. An update makes a new value.

// Field returns a field of a struct, or nil if that is not known.
func (p *Pool) Field(object, key *Value) *Value {
	if object.Is(Nil) {
		return p.Nil
	}
	if !object.Is(Object) {
		return nil
	}
	if at := slices.Index(object.Keys, key); at >= 0 {
		return object.Parts[at]
	}
	if object.Open {
		return nil
	}
	return p.Nil
}

// WithField returns the struct with one field set.
func (p *Pool) WithField(object, key, field *Value) *Value {
	updated := Value{Kind: Object, Open: !object.Is(Nil)}
	if object.Is(Object) {
		updated = *object
	}
	at, found := slices.BinarySearchFunc(updated.Keys, key, Compare)
	updated.Keys, updated.Parts = slices.Clone(updated.Keys), slices.Clone(updated.Parts)
	if found {
		updated.Parts[at] = field
	} else {
		updated.Keys, updated.Parts = slices.Insert(updated.Keys, at, key), slices.Insert(updated.Parts, at, field)
	}
	updated.Doubt = updated.Doubt || field.Doubt && field.Kind != Quote
	return p.Of(updated)
}

// Len returns the length of a list or a map, if that is known.
func (v *Value) Len() (int, bool) {
	if v.Is(Nil) {
		return 0, true
	}
	if !v.Is(List, Table) {
		return 0, false
	}
	inexact := func(entry *Value) bool { return entry.Is(Maybe, Splice, Data, Prose) }
	return len(v.Parts), !slices.ContainsFunc(v.Keys, inexact) && !slices.ContainsFunc(v.Parts, func(entry *Value) bool { return entry.Is(Maybe, Splice) })
}

// Entry returns what an entry of a list holds.
func (v *Value) Entry() *Value {
	if v.Is(Maybe) {
		return v.Parts[0]
	}
	return v
}

func (p *Pool) optional(entry *Value) *Value {
	if entry.Is(Maybe) {
		return entry
	}
	return p.Holding(Maybe, entry)
}

// Loosened returns a list of any of the elements of this one.
func (p *Pool) Loosened(list *Value) *Value {
	if !list.Is(List) {
		return list
	}
	loose := *list
	loose.Parts = nil
	for _, entry := range list.Parts {
		if entry = p.optional(entry); !slices.Contains(loose.Parts, entry) {
			loose.Parts = append(loose.Parts, entry)
		}
	}
	return p.Of(loose)
}

// WithElement returns the list with one element set. An index that is not known may be any.
func (p *Pool) WithElement(list, index, element *Value) *Value {
	if !list.Is(List) {
		return list
	}
	updated := *list
	length, exact := list.Len()
	if at, ok := index.Number(); ok && exact && at >= 0 && at < length {
		updated.Parts = slices.Clone(list.Parts)
		updated.Parts[at] = element
		return p.Of(updated)
	}
	updated.Parts = append(slices.Clip(list.Parts), element)
	return p.Bag(p.Of(updated))
}

// Bag is Loosened, and forgets the order too, so that a loop that fills a list comes to an end.
func (p *Pool) Bag(list *Value) *Value {
	bag := *p.Loosened(list)
	bag.Parts = slices.SortedFunc(slices.Values(bag.Parts), Compare)
	return p.Of(bag)
}

// WithEntry returns the map with one entry set. One whose key is not known replaces none.
func (p *Pool) WithEntry(table, key, entry *Value) *Value {
	updated := *table
	for at, have := range table.Keys {
		if have == key && (table.Parts[at] == entry || key.Is(Const) || key.Sentinel != "") {
			updated.Parts = slices.Clone(table.Parts)
			updated.Parts[at] = entry
			return p.Of(updated)
		}
	}
	updated.Keys, updated.Parts = append(slices.Clip(table.Keys), key), append(slices.Clip(table.Parts), entry)
	return p.Of(updated)
}

// Either returns a list that stands for both. It keeps their order, and what only one of them has is optional.
func (p *Pool) Either(a, b *Value) *Value {
	merged, rest := *a, b.Parts
	merged.Parts = nil
	add := func(entries ...*Value) {
		for _, entry := range entries {
			if entry = p.optional(entry); !slices.Contains(merged.Parts, entry) {
				merged.Parts = append(merged.Parts, entry)
			}
		}
	}
	for _, entry := range a.Parts {
		at := counterpart(entry.Entry(), a.Parts, rest)
		if at < 0 {
			add(entry)
			continue
		}
		both := p.both(entry.Entry(), rest[at].Entry())
		if add(rest[:at]...); entry.Is(Maybe) || rest[at].Is(Maybe) {
			add(both)
		} else {
			merged.Parts = append(merged.Parts, both)
		}
		rest = rest[at+1:]
	}
	add(rest...)
	return p.Of(merged)
}

// counterpart returns the index of an entry of one list in another, or -1. It may be the same option or closure, made
// from other things.
func counterpart(entry *Value, own, other []*Value) int {
	indexOf := func(list []*Value, entry *Value) int {
		return slices.IndexFunc(list, func(have *Value) bool { return have.Entry() == entry })
	}
	if at := indexOf(other, entry); at >= 0 || !entry.Is(Option, Func) {
		return at
	}
	return slices.IndexFunc(other, func(have *Value) bool { return isVariant(entry, have.Entry()) && indexOf(own, have.Entry()) < 0 })
}

// isVariant reports whether two values differ only in the entries of their lists, and in what is not followed.
func isVariant(a, b *Value) bool {
	switch {
	case a == b, a.Is(List) && b.Is(List), a.isPlain() && b.isPlain():
		return true
	}
	return a.Is(Option, Func, Cell, Object) && a.Kind == b.Kind && a.Name == b.Name && a.Type == b.Type && slices.Equal(a.Keys, b.Keys) && slices.EqualFunc(a.Parts, b.Parts, isVariant)
}

// both returns a value that stands for two variants.
func (p *Pool) both(a, b *Value) *Value {
	switch {
	case a == b:
		return a
	case a.Is(List):
		return p.Either(a, b)
	case a.isPlain():
		return p.Data
	}
	merged := *a
	merged.Parts = slices.Clone(a.Parts)
	for i := range merged.Parts {
		merged.Parts[i] = p.both(a.Parts[i], b.Parts[i])
	}
	return p.Of(merged)
}

// isPlain reports whether a value can be forgotten without losing sight of an error, a function or an object.
func (v *Value) isPlain() bool { return v == nil || v.Is(Nil, Data, Prose, Const) && v.Type == "" }

// Blurred returns a struct without the constants in which it differs from another.
func (p *Pool) Blurred(object, other *Value) *Value {
	for _, key := range slices.Concat(object.Keys, other.Keys) {
		if mine, theirs := p.Field(object, key), p.Field(other, key); mine != theirs && mine.isPlain() && theirs.isPlain() {
			object = p.WithField(object, key, p.Data)
		}
	}
	return object
}
