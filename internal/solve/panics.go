package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file follows deferred calls and panics. A panic is one that the code spells out, or one that a function
// expects by deferring a recover; those of the runtime, such as an index out of range, are not followed otherwise.

func (r *run) deferCall(st *state, c call) []fork {
	key := c.instr.Name
	if callee := c.args; c.instr.Op == ir.CallValue && callee[0].val().Is(value.Func) {
		key = callee[0].value.Name
	}
	recovers := r.recovers(r.Func(key))
	if !recovers && !r.lends(st, c.args) {
		return nil
	}
	st.set(c.at, r.bare(r.Pool.True))
	wrapsHandler := slices.ContainsFunc(r.heap, func(o lent) bool { return o.site == handedSite })
	if !recovers || wrapsHandler || r.wiring {
		return nil
	}
	return append(only(st), fork{st: st, results: []*step{nil}, panics: true})
}

func (s *Solver) recovers(fn *ir.Func) bool {
	return fn != nil && slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Recover })
}

// runDefers makes the calls that the path has deferred, the last first.
func (r *run) runDefers(st *state, exit ir.Reg) []fork {
	r.exit = exit
	defer func() { r.exit = 0 }()
	states := []*state{st}
	for _, at := range slices.Backward(r.code.defers) {
		if st.get(at) == nil {
			continue
		}
		var after []*state
		var seen keySet
		for _, before := range states {
			for _, f := range r.dispatch(before, r.callOf(before, r.site(at))) {
				next := f.st.clone()
				if next.set(at, nil); f.panics {
					next.put(panicSite, r.panicValue(f.results[0]))
				}
				if seen.add(r.key(next)) {
					after = append(after, next)
				}
			}
		}
		states = after
	}
	forks := []fork{}
	for _, st := range states {
		panicked := st.content(panicSite)
		forks = append(forks, fork{st: st, results: []*step{panicked}, panics: panicked != nil && !panicked.value.IsNil()})
	}
	return forks
}

// panicValue keeps an error, or what holds one, which a recover may pass on. All other values are alike.
func (r *run) panicValue(s *step) *step {
	if v := s.val(); v.Find(isError) != nil {
		return s
	}
	return r.bare(r.Pool.Of(value.Value{Kind: value.Object, Type: "panic", Open: true}))
}

// unwind ends a path that panics, unless a deferred call recovers.
func (r *run) unwind(st *state, at ir.Reg, cause *step) {
	if !r.seeksErrors() {
		return
	}
	st.put(panicSite, r.panicValue(cause))
	for _, f := range r.runDefers(st, at) {
		if f.panics {
			r.finish(f.st, at, f.results, true)
		} else if r.fn.Recover > 0 {
			f.st.heap = slices.DeleteFunc(f.st.heap, func(o object) bool { return o.site == panicSite })
			r.meet(f.st, r.fn.Blocks[r.fn.Recover].Start)
		}
	}
}

// throwing says what a function can panic with.
type throwing uint8

const (
	throwsNothing throwing = iota
	throwsData
	throwsError
)

// throws looks at the panics that a function does not recover, and at those of the functions that it calls by name.
func (s *Solver) throws(fn *ir.Func) throwing {
	if known, ok := s.memo.panics[fn]; ok {
		return known
	}
	most, reached := throwsNothing, []*ir.Func{fn}
	seen := map[*ir.Func]bool{fn: true}
	for i := 0; i < len(reached) && most != throwsError; i++ {
		if known, ok := s.memo.panics[reached[i]]; ok {
			most = max(most, known)
			continue
		}
		own, callees := s.ownPanics(reached[i])
		most = max(most, own)
		for _, callee := range callees {
			if !seen[callee] {
				seen[callee], reached = true, append(reached, callee)
			}
		}
	}
	if most != throwsNothing {
		reached = reached[:1] // the others may throw less
	}
	for _, each := range reached {
		s.memo.panics[each] = most
	}
	return most
}

// ownPanics also returns the callees whose panics go through the function.
func (s *Solver) ownPanics(fn *ir.Func) (most throwing, callees []*ir.Func) {
	for site := range fn.Sites {
		switch instr := site.Instr(); {
		case instr.Has(ir.Deferred) && instr.Op == ir.CallValue && s.recovers(s.Func(site.Arg(0).Instr().Name)), instr.Has(ir.Deferred) && s.recovers(s.Func(instr.Name)):
			return throwsNothing, nil
		case instr.Op == ir.Panic && site.Arg(0).Plain().Instr().Sort.Decisive():
			most = throwsError
		case instr.Op == ir.Panic, s.recovering && instr.Op == ir.Call && s.isHidden(instr.Name):
			most = max(most, throwsData)
		case instr.Op == ir.Call && !instr.Has(ir.Concurrent):
			if callee := s.Func(instr.Name); callee != nil && (s.IsOwn(callee.Package) || callee.Package == fn.Package) {
				callees = append(callees, callee)
			}
		}
	}
	return most, callees
}

// looksAtPanics reports whether the user's code asks what it has recovered, as it must to return a thrown error.
func (s *Solver) looksAtPanics() bool {
	return slices.ContainsFunc(s.Own, func(fn *ir.Func) bool {
		return !fn.Test && s.recovers(fn) && slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool {
			return instr.Op == ir.Assert && fn.Instrs[instr.Args[0]].Op == ir.Recover
		})
	})
}

// errorThrown returns the error that an outcome panics with, or nil for any other value.
func errorThrown(o *outcome) *value.Value {
	if len(o.values) > 0 && o.values[0].Fails() {
		return o.values[0]
	}
	return nil
}
