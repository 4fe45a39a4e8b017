package errflow

import (
	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

type progress uint8

const (
	unsolved progress = iota
	solving
	provisional
	solved
)

// summarize solves recursion by strongly connected component: the first function of a cycle
// works all its members out again until its own summary stops growing.
func (f *function) summarize() *flow.Summary {
	const maxRounds = 4
	u := f.unit
	if f.progress != unsolved {
		if top := len(u.solving) - 1; f.progress != solved && top >= 0 {
			u.solving[top].waitsFor = min(u.solving[top].waitsFor, f.waitsFor, f.depth)
		}
		return f.summary
	}
	if f.summary == nil {
		f.summary = f.blankSummary()
	}
	f.progress, f.depth = solving, len(u.solving)
	u.solving = append(u.solving, f)
	mark := len(u.unsettled)
	for round := 1; ; round++ {
		before := size(f.summary)
		f.waitsFor = f.depth + 1
		f.summary = f.solve()
		if f.waitsFor != f.depth || round == maxRounds || round > 1 && size(f.summary) == before {
			break
		}
		for _, member := range append(u.unsettled[mark:], f) {
			member.progress = unsolved
			member.forget()
		}
		f.progress, u.unsettled = solving, u.unsettled[:mark]
	}
	u.solving = u.solving[:f.depth]
	if f.waitsFor < f.depth {
		f.progress, u.unsettled = provisional, append(u.unsettled, f)
		u.solving[f.depth-1].waitsFor = min(u.solving[f.depth-1].waitsFor, f.waitsFor)
		f.depth = f.waitsFor
		return f.summary
	}
	for _, member := range u.unsettled[mark:] {
		member.progress = solved
	}
	f.progress, u.unsettled = solved, u.unsettled[:mark]
	return f.summary
}

func (f *function) forget() {
	f.evaluation = evaluation{open: f.open}
	for _, fn := range f.AnonFuncs {
		if closure := f.unit.byValue[fn]; closure != nil {
			closure.forget()
		}
	}
}

func size(summary *flow.Summary) int {
	total := 0
	for _, result := range summary.Results {
		total += len(result.Origins)
	}
	return total
}

func (f *function) blankSummary() *flow.Summary {
	serves := f.entry != nil && len(f.entry.serves) > 0
	return &flow.Summary{Results: make([]flow.Result, f.Signature.Results().Len()), Handler: serves, Intercepts: f.entry != nil && !serves}
}

func (f *function) solve() *flow.Summary {
	results := f.Signature.Results()
	summary := f.blankSummary()
	returns := f.returns()
	for i := range summary.Results {
		if !f.unit.tracked(results.At(i).Type()) {
			continue
		}
		var origins flow.Set
		for _, ret := range returns {
			origins = origins.Union(f.resultAt(ret, i))
		}
		if f.unit.isError(results.At(i).Type()) {
			origins = origins.Map(forgetSlip).Compact()
		}
		summary.Results[i].Origins = f.markHelpers(origins.DoubtOverlaps())
	}
	for index, cell := range f.outCells() {
		var origins flow.Set
		for _, ret := range returns {
			origins = origins.Union(f.at(f.reaching(cell, ret), placeOf(ret)))
		}
		summary.Outs = append(summary.Outs, flow.Out{Index: index, Origins: origins})
	}
	return summary
}

// forgetSlip makes a nil error an ordinary one: how it came about is judged where it was built.
func forgetSlip(o flow.Origin) flow.Origin {
	if o.Kind == flow.Nil {
		return flow.Origin{From: o.From, Flags: o.Flags & flow.Conditional}
	}
	return o
}

// outCells yields the variables of its caller that the function writes.
func (f *function) outCells() func(func(int, ssa.Value) bool) {
	return func(yield func(int, ssa.Value) bool) {
		for i, param := range f.Params {
			if f.unit.isCellType(param.Type()) && !yield(f.base+i, param) {
				return
			}
		}
		for i, free := range f.FreeVars {
			if f.unit.tracked(elemOf(free.Type())) && f.writes(free) && !yield(captured+i, free) {
				return
			}
		}
	}
}

// markHelpers flags the origins whose cause only a caller knows: those of a mapper, and of a function that does nothing but fail.
func (f *function) markHelpers(origins flow.Set) flow.Set {
	maps := func(o flow.Origin) bool { return o.Why().Form == flow.Failure && o.From.All(flow.OfKind(flow.Param)) }
	unguarded := func(o flow.Origin) bool { return o.Why().Form == flow.Unguarded && o.Via == nil && o.Birth != nil }
	onlyFails := origins.All(func(o flow.Origin) bool {
		return o.Kind == flow.Param || unguarded(o) || maps(o) || o.Kind == flow.Nil && o.From.All(flow.OfKind(flow.Param))
	})
	if onlyFails && !origins.Any(func(o flow.Origin) bool { return len(o.From)+len(o.If) > 0 }) {
		origins = origins.DoubtRivals()
	}
	return origins.Map(func(o flow.Origin) flow.Origin {
		o.Flags &^= flow.Helper
		made := o.Kind == flow.Plain || o.Kind == flow.Status && o.Family != rpc.NoFamily
		if f.entry == nil && made && o.Via == nil && (maps(o) || onlyFails && unguarded(o)) {
			o.Flags |= flow.Helper
		}
		return o
	})
}
