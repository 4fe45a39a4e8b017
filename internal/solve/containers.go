package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file reads and builds lists and maps.

func (r *run) elementAddress(st *state, site ir.Site, args []*step) []fork {
	index := r.values(args[1:])[0]
	if number, known := index.Number(); known {
		index = r.Pool.Int(number)
	} else {
		index = r.Pool.Data
	}
	if base := args[0].val(); base.Is(value.Ref) {
		return only(st, r.bare(r.inner(base, index)))
	}
	list := r.contentOf(st, site.Reg, args[0])
	if site.Arg(0).Instr().Op == ir.Global {
		list = r.bare(r.table(site.Arg(0)))
	}
	if list.val().IsNil() {
		return []fork{}
	}
	forks := r.elements(st, site, list, index)
	for i, f := range forks {
		if forks[i].results[0] = r.cell(site.Reg, f.results[0]); f.results[0] == nil && args[0].val().Is(value.Shared) {
			forks[i].results[0] = args[0]
		}
	}
	return forks
}

// elements forks on the elements that an index can pick. A result is nil for those of a shared list.
func (r *run) elements(st *state, site ir.Site, list *step, index *value.Value) []fork {
	if !list.val().Is(value.List) {
		return only(st, nil)
	}
	if element := r.part(list.value, index); element != nil && index.Is(value.Const) {
		return only(st, r.derive(site.Reg, element, inside, list))
	}
	forks := []fork{}
	for _, entry := range r.Pool.Loosened(list.value).Parts {
		if entry = entry.Entry(); entry.Is(value.Splice) {
			forks = append(forks, only(st, nil)...)
		} else {
			forks = append(forks, only(st, r.derive(site.Reg, entry, inside, list))...)
		}
	}
	return forks
}

func (r *run) element(st *state, site ir.Site, list *step, index *value.Value) []fork {
	forks := []fork{}
	for _, f := range r.elements(st, site, list, index) {
		forks = append(forks, r.loaded(st, site, f.results[0])...)
	}
	return forks
}

func (r *run) lookup(st *state, site ir.Site, args []*step) []fork {
	table, key := r.contentOf(st, site.Reg, args[0]), args[1].val()
	if site.Instr().Name == ir.Array {
		return r.element(st, site, table, r.values(args[1:])[0])
	}
	doubt := key != nil && key.Doubt || key.Is(value.Unknown) && !key.Site.Valid()
	if key == r.anyMethod && site.Result(0).Instr().Sort == ir.Function { // it will be asked again for each method
		return only(st, args[1], r.truth(value.Unsure, true))
	}
	if !table.val().Is(value.Table, value.Nil) {
		if doubt && !site.Result(0).Instr().Sort.Decisive() {
			return only(st, r.truth(value.Unsure, true), r.truth(value.Unsure, true))
		}
		return r.loadShared(st, site)
	}
	var forks []fork
	for i, have := range table.value.Keys {
		answer, _ := r.equal(key, have, site.Arg(1).Instr().Sort)
		if answer == value.No {
			continue
		}
		doubt = doubt || answer == value.Unsure || have.Is(value.Data, value.Unknown) && key.Fails()
		entry := r.derive(site.Reg, r.Pool.Doubted(table.value.Parts[i], doubt), inside, table)
		if forks = append(forks, fork{st: st, results: []*step{entry, r.truth(value.Yes, doubt)}}); answer == value.Yes {
			return forks
		}
	}
	zero := r.bare(r.Pool.Doubted(r.zero(site.Result(0).Instr().Sort), doubt))
	if site.Result(0).Instr().Sort == ir.Code {
		zero = r.origin(st, site.Reg, Missing, r.Pool.Doubted(r.Pool.Int(0), doubt), "")
	}
	return append(forks, fork{st: st, results: []*step{zero, r.truth(value.No, doubt)}})
}

// next steps through a map: entry by entry if all its keys are known.
func (r *run) next(st *state, site ir.Site, args []*step) []fork {
	table := r.contentOf(st, site.Reg, args[1])
	end := fork{st: st, results: []*step{r.bare(r.Pool.False), r.bare(r.Pool.Nil), r.bare(r.Pool.Nil)}}
	entry := func(st *state, at int) fork {
		key, element := r.derive(site.Reg, table.value.Keys[at], inside, table), r.derive(site.Reg, table.value.Parts[at], inside, table)
		return fork{st: st, results: []*step{r.bare(r.Pool.True), key, element}}
	}
	index, counting := args[0].val().Number()
	switch length, exact := table.val().Len(); {
	case exact && counting && index >= length:
		return []fork{end}
	case exact && counting:
		st.set(site.Instr().Args[0], r.bare(r.counter(index+1)))
		return []fork{entry(st, index)}
	case table.val().Is(value.Table):
		forks := []fork{end}
		for at := range table.value.Keys {
			forks = append(forks, entry(st, at))
		}
		return forks
	}
	if site.Result(1).Instr().Sort == ir.Error { // the map's keys are not known, so leaving the loop with no match is in doubt
		end.results[0] = r.truth(value.No, true)
	}
	forks := []fork{end}
	for _, f := range r.loadShared(st, site) {
		forks = append(forks, fork{st: st, results: append([]*step{r.bare(r.Pool.True), nil}, f.results...)})
	}
	return forks
}

// concatenate makes a new list. In a loop it keeps neither order nor number, unless it is building a server's options.
func (r *run) concatenate(st *state, site ir.Site, lists []*step) *step {
	holdsError := func(list *step) bool { return r.contentOf(st, site.Reg, list).val().Find(isError) != nil }
	if site.Instr().Sort == ir.List && site.Block().InLoop && !r.wiring && (!slices.ContainsFunc(lists, holdsError) || r.isCrowded(site.Reg)) {
		for _, list := range lists {
			st.share(r.contentOf(st, site.Reg, list).val())
		}
		return nil
	}
	var entries []*value.Value
	for i, list := range lists {
		lists[i] = r.contentOf(st, site.Reg, list)
		switch content := lists[i].val(); {
		case content.Is(value.List):
			entries = append(entries, content.Parts...)
		case content.IsNil():
		default:
			entries = append(entries, r.Pool.Holding(value.Splice, r.sharedAs(list, site.Arg(i))))
		}
	}
	if r.wiring {
		entries = slices.DeleteFunc(entries, func(entry *value.Value) bool { return entry.Is(value.Option) && len(entry.Parts) == 0 })
	}
	joined := r.Pool.Of(value.Value{Kind: value.List, Parts: entries})
	if site.Block().InLoop && (!r.wiring || len(entries) > manyValues) || len(entries) > longestList {
		joined = r.Pool.Bag(joined)
	}
	st.put(site, r.derive(site.Reg, joined, same, lists...))
	return r.bare(r.Pool.Of(value.Value{Kind: value.Ref, Site: site}))
}

// collected is an append in a loop, or one that many paths come to. Of a list of errors, each path keeps one, since all their subsets are too many.
// A server or a mapper picks one of them anyway.
func (r *run) collected(st *state, site ir.Site) (forks []fork) {
	list := r.concatenate(st, site, r.operands(st, site))
	all := st.content(site)
	if all == nil || len(all.value.Parts) < 2 || slices.ContainsFunc(all.value.Parts, func(entry *value.Value) bool { return !isError(entry.Entry()) }) {
		return only(st, list)
	}
	for _, entry := range all.value.Parts {
		one := st.clone()
		if !site.Block().InLoop {
			entry = r.Pool.Doubted(entry, true)
		}
		one.put(site, r.derive(site.Reg, r.Pool.Holding(value.List, entry), same, all))
		forks = append(forks, only(one, list)...)
	}
	return forks
}

// someOf returns a part of a list, which shares its elements.
func (r *run) someOf(st *state, site ir.Site, list *step) *step {
	if site.Instr().Sort == ir.Text {
		return r.computed(st, site, ir.Text, []*step{list})
	}
	content := r.contentOf(st, site.Reg, list)
	if !content.val().Is(value.List) {
		return list
	}
	loose := r.derive(site.Reg, r.Pool.Loosened(content.value), same, content)
	if !list.value.Is(value.Ref) {
		return loose
	}
	r.write(st, site.Reg, list.value, loose, nil)
	return list
}
