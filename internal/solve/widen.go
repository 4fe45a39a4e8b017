package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file bounds the number of paths. Past someStates at one instruction, paths forget what they differ in if it has
// nothing to do with errors. Past manyStates they forget constants and the order of lists. Past tooManyStates they
// forget their errors too, which become gaps.
const (
	someStates    = 4
	manyStates    = 12
	crowdOfStates = 256
	tooManyStates = 2048
	// manyValues is the length past which a list of alternatives is kept no longer.
	manyValues = 24
)

// mergePoint is an instruction at which paths are compared, so that like ones go on as one.
type mergePoint struct {
	// seen has the paths that have come, and passed those that have gone on after being thinned.
	seen, passed keySet
	waiting      []*state
	// widest has a list or a struct that stands for all that each object has held here.
	widest map[ir.Site]*step
	// usual has what each register and object has held here, or nil once it has held two things.
	usual  map[place]*step
	errors seenErrors
	// forked has the shapes of the paths that have come here by each list of forks.
	forked keySet
}

// thin returns the waiting paths that go on. Where they are many, each is first made to stand for others.
func (r *run) thin(m *mergePoint, at ir.Reg) []*state {
	if m.seen.len() <= someStates {
		return m.waiting
	}
	if m.usual == nil {
		m.usual, m.widest = map[place]*step{}, map[ir.Site]*step{}
	}
	for _, st := range m.waiting {
		r.survey(st, at, m)
	}
	return slices.DeleteFunc(m.waiting, func(st *state) bool {
		if r.blur(st, m); m.seen.len() > manyStates {
			r.widen(st, at, m)
		}
		if !m.passed.add(r.key(st)) {
			return true
		}
		isRepeat := m.seen.len() > manyStates && !r.hasNewError(st, &m.errors)
		r.thinned = r.thinned || isRepeat
		return isRepeat
	})
}

// survey notes what a path differs from the others in.
func (r *run) survey(st *state, at ir.Reg, m *mergePoint) {
	note := func(p place, s *step) {
		if usual, ok := m.usual[p]; !ok {
			m.usual[p] = s
		} else if usual != s {
			m.usual[p] = nil
		}
	}
	for _, s := range st.regs {
		if !s.step.value.IsNil() {
			note(place{site: r.site(s.reg)}, s.step)
		}
	}
	for _, o := range st.heap {
		if o.content == nil {
			continue
		}
		if note(place{o.site, true}, o.content); m.seen.len() <= manyStates || o.content.value.TellsOfError() {
			continue
		}
		switch widest := m.widest[o.site]; {
		case widest == nil:
			m.widest[o.site] = o.content
		case widest.value.Is(value.List) && o.content.value.Is(value.List):
			m.widest[o.site] = r.derive(at, r.Pool.Either(widest.value, o.content.value), same, widest, o.content)
		case widest.value.Is(value.Object) && o.content.value.Is(value.Object):
			m.widest[o.site] = r.bare(r.Pool.Blurred(widest.value, o.content.value))
		}
	}
}

// widen forgets the constants that vary, and the order of lists.
func (r *run) widen(st *state, at ir.Reg, m *mergePoint) {
	isLost := m.passed.len() >= tooManyStates
	// The flags of a path that has failed decide what becomes of its error, and such a path soon ends.
	keepsFlags := m.passed.len() < crowdOfStates && st.hasFailed()
	for i, s := range st.regs {
		switch instr, v := r.site(s.reg).Instr(), s.step.value; {
		case instr.Has(ir.Deferred) || m.usual[place{site: r.site(s.reg)}] != nil || v.IsNil() || v.HasRefs() || keepsFlags && instr.Sort == ir.Bool:
		case isLost && (v.Fails() || instr.Sort == ir.Code):
			st.regs[i].step = r.step(r.Pool.Unknown, stepKind{at: at, how: Gap, note: "too many paths in " + r.fn.Name})
		case isLost, v.Is(value.Const, value.Prose, value.Quote, value.Data, value.Shared) && v.Type == "" && instr.Sort != ir.Code:
			st.regs[i].step = nil
		}
	}
	st.regs = slices.DeleteFunc(st.regs, func(s slot) bool { return s.step == nil })
	for i, o := range st.heap {
		switch v := o.content.val(); {
		case o.site.Func == nil || m.usual[place{o.site, true}] != nil:
		case isLost, v.Is(value.Table) && m.passed.len() >= manyValues:
			st.share(v)
			st.heap[i].content = nil
		case v.TellsOfError():
		case v.Is(value.List) && m.widest[o.site].val().Is(value.List):
			st.heap[i].content = m.widest[o.site]
		case v.Is(value.Object) && m.widest[o.site].val().Is(value.Object):
			st.heap[i].content = r.derive(at, r.Pool.Blurred(v, m.widest[o.site].value), same, o.content)
		case v.Is(value.Const, value.Prose) && !o.content.traced() && v.Type == "" && (!keepsFlags || v != r.Pool.True):
			st.heap[i].content = r.bare(r.Pool.Data)
		}
	}
}

// place is a register, or the object that it allocates.
type place struct {
	site     ir.Site
	isObject bool
}

// blur forgets the values that vary here and have no bearing on errors. The value-flow graph still knows them.
func (r *run) blur(st *state, m *mergePoint) {
	varies := func(p place, s *step) bool {
		instr := p.site.Instr()
		return !instr.Sort.Decisive() && !s.value.Is(value.Const) && (!r.wiring || !instr.Has(ir.Wires)) && m.usual[p] == nil && !r.bears(st, s.value)
	}
	for i, s := range st.regs {
		if !s.step.value.IsNil() && varies(place{site: r.site(s.reg)}, s.step) {
			st.share(s.step.value)
			st.regs[i].step = nil
		}
	}
	st.regs = slices.DeleteFunc(st.regs, func(s slot) bool { return s.step == nil })
	for i, o := range st.heap {
		if o.site.Func != nil && o.content != nil && varies(place{o.site, true}, o.content) {
			st.share(o.content.value)
			st.heap[i].content = nil
		}
	}
	r.prune(st, nil)
}

// bears reports whether a value is, holds or can produce an error or a code, other than by a method.
func (r *run) bears(st *state, v *value.Value) bool {
	matters := func(part *value.Value) bool {
		switch part.Kind {
		case value.Func:
			return r.wiring || r.Func(part.Name) != nil && slices.ContainsFunc(r.Func(part.Name).Results, ir.Sort.Decisive)
		case value.Ref:
			return part.Site.Func == nil || part.Site.Instr().Sort.Decisive() && st.content(part.Site) != nil
		case value.Shared:
			return r.wiring
		case value.Quote, value.Option, value.Server, value.Next, value.Stream:
			return true
		}
		return isError(part) || part.Doubt
	}
	return v.Find(matters) != nil || slices.ContainsFunc(st.reach(v, nil), func(site ir.Site) bool { return st.content(site).val().Find(matters) != nil })
}

func (r *run) anyBears(st *state, args []*step) bool {
	return slices.ContainsFunc(args, func(arg *step) bool { return r.bears(st, arg.val()) })
}

// coarse returns an error with one wrapper around what a server or a mapper can find in it. A function that has many
// outcomes returns these, since the ways to wrap and to join a few errors are countless.
func (s *Solver) coarse(err *value.Value) *value.Value {
	var found []*value.Value
	var visit func(*value.Value)
	visit = func(v *value.Value) {
		if v = s.Pool.Sure(v); v.Is(value.Remote) {
			anyCode := *v
			anyCode.Code = 0
			v = s.Pool.Of(anyCode)
		}
		if v.Is(value.Object) && v.Sentinel == "" {
			anyText := *v
			anyText.Parts = value.Map(v.Parts, func(part *value.Value) *value.Value {
				if part.Is(value.Quote) {
					return s.Pool.Data
				}
				return part
			})
			v = s.Pool.Of(anyText)
		}
		switch {
		case v.Sentinel == "" && (v.Is(value.Wrap, value.List, value.Maybe) && v.Type == "" || s.onlyWraps(v)):
			for _, part := range v.Parts {
				visit(part)
			}
		case isError(v) && !slices.Contains(found, v):
			found = append(found, v)
		}
	}
	if visit(err); len(found) == 0 {
		return err
	}
	if !err.Is(value.Wrap) && !s.onlyWraps(err) || err.Sentinel != "" {
		return s.Pool.Doubted(found[0], err.Doubt)
	}
	telling := slices.DeleteFunc(slices.Clone(found), func(v *value.Value) bool { return v.Is(value.Plain, value.Library) && v.Sentinel == "" })
	if len(telling) == 0 {
		telling = found[:1]
	}
	return s.Pool.Doubted(s.Pool.Wrapped("fmt", telling...), err.Doubt)
}

// onlyWraps reports whether an error is a dependency's list of others.
func (s *Solver) onlyWraps(v *value.Value) bool {
	return v.Is(value.Object) && s.Method(v.Type, "Unwrap") != nil && s.Statusless(rpc.PackageOf(v.Type)) &&
		slices.ContainsFunc(v.Parts, func(part *value.Value) bool { return part.Is(value.List) })
}

// isCrowded reports whether an instruction has been run for so many errors that it should make no pairs of them.
func (r *run) isCrowded(at ir.Reg) bool {
	r.code.pairings[at]++
	return r.code.pairings[at] > manyValues
}
