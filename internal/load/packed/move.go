package packed

import (
	"bytes"
	"cmp"
	"path/filepath"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// Move says where the places of some code are after an edit that has left its shape alone.
type Move struct {
	// files has every file with the base name of one that changed. Its pairs are in order.
	files map[string][]pair
}

// pair is one place, before and after.
type pair struct{ before, after point }

// NewMove takes the places of packages with the same shapes. It fails if the analysis could tell them apart.
func NewMove(before, after []Places) (*Move, bool) {
	if !slices.EqualFunc(before, after, func(a, b Places) bool { return a.File == b.File }) {
		return nil, false
	}
	changed := map[string]bool{}
	for i, places := range before {
		if !bytes.Equal(places.Points, after[i].Points) {
			changed[filepath.Base(places.File)] = true
		}
	}
	m := &Move{files: map[string][]pair{}}
	for i, places := range before {
		if !changed[filepath.Base(places.File)] {
			continue
		}
		pairs := m.files[places.File]
		for from, to := reader(places.Points), reader(after[i].Points); len(from) > 0; {
			pairs = append(pairs, pair{from.next(), to.next()})
		}
		m.files[places.File] = pairs
	}
	for file, pairs := range m.files {
		slices.SortFunc(pairs, func(a, b pair) int { return a.before.compare(b.before) })
		if !keepsRelations(pairs) || !isMentionable(file) {
			return nil, false
		}
	}
	return m, true
}

func (p point) compare(q point) int {
	return cmp.Or(cmp.Compare(p.line, q.line), cmp.Compare(p.column, q.column))
}

// keepsRelations reports whether places that were in order still are, and share a line just where they did.
func keepsRelations(pairs []pair) bool {
	for i := 1; i < len(pairs); i++ {
		a, b := pairs[i-1], pairs[i]
		if a.before.compare(b.before) != a.after.compare(b.after) || (a.before.line == b.before.line) != (a.after.line == b.after.line) {
			return false
		}
	}
	return true
}

// place fails for what lies in a changed file and is no place of its code.
func (m *Move) place(at source.Pos) (source.Pos, bool) {
	pairs, changed := m.files[at.File]
	if !changed || !at.Valid() {
		return at, true
	}
	i, found := slices.BinarySearchFunc(pairs, point{int32(at.Line), int32(at.Column)}, func(p pair, want point) int { return p.before.compare(want) })
	if !found {
		return at, false
	}
	return source.Pos{File: at.File, Line: int(pairs[i].after.line), Column: int(pairs[i].after.column)}, true
}

// lines returns where a line has gone, once for each file with that base name that had a place on it.
func (m *Move) lines(base string, line int) (moved []int) {
	for file, pairs := range m.files {
		i, found := slices.BinarySearchFunc(pairs, line, func(p pair, line int) int { return cmp.Compare(int(p.before.line), line) })
		if found && filepath.Base(file) == base {
			moved = append(moved, int(pairs[i].after.line))
		}
	}
	return moved
}
