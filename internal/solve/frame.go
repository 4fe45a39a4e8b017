package solve

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// question is what a frame answers: how a function ends when it is given some values.
type question struct {
	fn   *ir.Func
	args []*value.Value
	heap []lent
	// With a focus, the question is instead which values that instruction's operands can have.
	focus focus
	// wiring asks about servers and their options rather than errors.
	wiring bool
}

// lent is an object that a caller lends, or that a callee hands back. It has no content if it is shared.
type lent struct {
	site    ir.Site
	content *value.Value
}

// focus is an instruction, and a bit for each register that is wanted there: its operands, or else extra.
type focus struct {
	at       ir.Reg
	operands uint32
	extra    ir.Reg
}

func (f focus) set() bool { return f != focus{} }

type frameKey struct {
	fn     *ir.Func
	inputs string
	focus  focus
	wiring bool
}

// frame is the summary of a function for one question.
type frame struct {
	question
	outcomes []*outcome
	byKey    map[string]*outcome
	made     map[stepKey]*step
	// caller is the call that first asked, if any.
	caller  *Call
	sources []source
	// succeeds says that some outcome has no error.
	succeeds bool

	status status
	// depth is the frame's place among the active ones, and low that of the outermost whose answer it has used.
	depth, low int
}

type status uint8

const (
	unsolved status = iota
	running
	provisional // it has used the answer of a frame that is still running
	solved
)

// outcome is one way in which a frame ends. Its values are the results, then the arguments as tests and stores have
// left them, then the contents of objects. A nil value is one that is not known, or for an input, not changed.
type outcome struct {
	frame   *frame
	values  []*value.Value
	traced  []bool
	results int
	objects []ir.Site
	panics  bool
	exits   []exit
}

// exit is a return that has an outcome, with a step for each of its values.
type exit struct {
	at    ir.Reg
	steps []*step
}

// manyFrames is how many frames a function gets before the function values and interfaces that it is given are left
// to the value-flow graph. Past tooManyFrames, so is everything else.
const (
	manyFrames    = 24
	tooManyFrames = 20000
)

// solve returns the frame for a question. The outcomes of one that is part of a cycle may still grow; whoever uses
// them then is part of the cycle too, and is run again.
func (s *Solver) solve(q question, caller *Call) *frame {
	var inputs []byte
	for _, arg := range q.args {
		inputs = arg.AppendID(inputs)
	}
	for _, o := range q.heap {
		inputs = o.content.AppendID(binary.AppendUvarint(inputs, s.siteID(o.site)))
	}
	key := frameKey{q.fn, string(inputs), q.focus, q.wiring}
	f := s.frames[key]
	if f == nil {
		f = &frame{question: q, byKey: map[string]*outcome{}, caller: caller}
		s.frames[key], s.plan(q.fn).frames = f, append(s.plan(q.fn).frames, f)
	}
	switch f.status {
	case solved:
	case running:
		s.dependOn(f.depth)
	case provisional:
		s.dependOn(min(f.low, len(s.active)-1))
	default:
		defer s.account(q.fn)()
		s.settle(f)
	}
	return f
}

func (s *Solver) dependOn(depth int) {
	top := s.active[len(s.active)-1]
	top.low = min(top.low, depth)
}

// settle runs a frame. If it is the first of a cycle, it runs the whole cycle again until no outcome is new.
func (s *Solver) settle(f *frame) {
	first, grewBefore := len(s.unsettled), s.grew
	if f.status, f.depth = running, len(s.active); f.depth == 0 {
		s.workBefore = s.work
	}
	s.active = append(s.active, f)
	for start := s.work; ; {
		f.low, s.grew = math.MaxInt, false
		s.execute(f)
		if f.low != f.depth || !s.grew {
			break
		}
		if s.work-start > s.allowed(tooMuchInCycle) {
			for _, member := range append(s.unsettled[first:], f) {
				(&run{Solver: s, frame: member, code: s.plan(member.fn)}).abandon()
			}
			break
		}
		for _, member := range s.unsettled[first:] {
			member.status = unsolved
		}
		s.unsettled = s.unsettled[:first]
	}
	s.active = s.active[:f.depth]
	if f.low < f.depth {
		for _, member := range s.unsettled[first:] {
			member.low = f.low
		}
		f.status, s.grew = provisional, s.grew || grewBefore
		s.unsettled = append(s.unsettled, f)
		s.dependOn(f.low)
		return
	}
	for _, member := range append(s.unsettled[first:], f) {
		member.status = solved
	}
	s.unsettled, s.grew = s.unsettled[:first], grewBefore
}

// manyOutcomes is how many outcomes a frame has before they keep nothing but errors and codes.
const (
	manyOutcomes    = 48
	tooManyOutcomes = 128
)

// finish records that a path has ended with these results.
func (r *run) finish(st *state, at ir.Reg, results []*step, panics bool) {
	results = slices.Clone(results)
	for i, result := range results {
		v := result.val()
		switch {
		case len(r.outcomes) >= tooManyOutcomes+len(r.fn.Blocks) && v.Fails():
			results[i] = r.gap(st, at, "too many errors in "+r.fn.Name)
		case len(r.outcomes) >= someStates && !r.wiring && !r.focus.set() && !panics && v != nil && !v.Is(value.Nil, value.Const) && !r.fn.Results[i].Decisive() && !r.bears(st, v):
			st.share(v)
			results[i] = nil
		case len(r.outcomes) >= manyOutcomes && !r.wiring && !result.traced() && !v.Fails() && !v.IsNil() && !v.HasRefs(), v.Is(value.Data) && !v.Doubt:
			results[i] = nil
		case len(r.outcomes) >= manyValues && !panics && !r.focus.set() && r.fn.Results[i] == ir.Error && v.Fails():
			results[i] = r.doubted(st, at, r.derive(at, r.coarse(v), same, result))
		default:
			results[i] = r.doubted(st, at, result)
		}
	}
	if last := len(results) - 1; len(r.outcomes) >= manyOutcomes && !r.focus.set() && !panics && len(r.heap) == 0 && last >= 0 && r.isProven(results[last].val()) {
		return
	}
	steps, objects := results, []ir.Site(nil)
	if !r.focus.set() {
		steps, objects = r.handBack(st, results)
	}
	key := []byte{byte(len(results))}
	if panics {
		key[0] = math.MaxUint8
	}
	for _, s := range steps {
		if key = s.val().AppendID(key); s.traced() {
			key = append(key, 0xff)
		}
	}
	for _, site := range objects {
		key = binary.AppendUvarint(key, r.siteID(site))
	}
	o := r.byKey[string(key)]
	if o == nil {
		o = &outcome{frame: r.frame, results: len(results), objects: objects, panics: panics}
		for _, s := range steps {
			o.values, o.traced = append(o.values, s.val()), append(o.traced, s.traced())
		}
		last := o.results - 1
		r.succeeds = r.succeeds || !panics && (last < 0 || o.values[last] == nil || o.values[last].IsNil() && !o.traced[last])
		r.byKey[string(key)], r.outcomes, r.grew = o, append(r.outcomes, o), true
	}
	if !slices.ContainsFunc(o.exits, func(e exit) bool { return e.at == at && slices.Equal(e.steps, steps) }) {
		o.exits = append(o.exits, exit{at, steps})
	}
}

// isProven reports whether an error is in doubt, and the frame returns it for sure on another path.
func (r *run) isProven(err *value.Value) bool {
	if !err.Fails() || !err.Doubt {
		return false
	}
	sure := r.Pool.Sure(err)
	return slices.ContainsFunc(r.outcomes, func(o *outcome) bool { return !o.panics && o.values[o.results-1] == sure })
}

// handBack adds to a path's results what its caller must take over: changed arguments, and changed or new objects.
func (r *run) handBack(st *state, results []*step) (steps []*step, objects []ir.Site) {
	steps = results
	for i := range r.args {
		if now := st.get(ir.Reg(i)); r.watches(ir.Reg(i)) && now.val() != r.args[i] {
			steps = append(steps, now)
		} else {
			steps = append(steps, nil)
		}
	}
	var found []ir.Site
	for _, o := range r.heap {
		found = st.reach(st.content(o.site).val(), append(found, o.site))
	}
	for _, result := range results {
		found = st.reach(result.val(), found)
	}
	for _, site := range found {
		at := slices.IndexFunc(r.heap, func(o lent) bool { return o.site == site })
		if now := st.content(site); (at < 0 || now != r.input(len(r.args)+at, r.heap[at].content, true)) && !slices.Contains(objects, site) {
			steps, objects = append(steps, now), append(objects, site)
		}
	}
	return steps, objects
}

// watches reports whether a parameter is an error that a test or a store here can tell the caller more about.
func (r *run) watches(reg ir.Reg) bool {
	return int(reg) < len(r.args) && !r.focus.set() && r.watched&(1<<min(reg, 63)) != 0
}

// input returns the step of an argument or of an object that the frame is lent.
func (r *run) input(index int, v *value.Value, mayBeCode bool) *step {
	if v == nil || v.IsNil() || v.Is(value.Data, value.Shared, value.Prose, value.Ref) || v.Is(value.Const) && v.Type == "" && !mayBeCode {
		return r.bare(v)
	}
	return r.step(v, stepKind{at: ir.None, how: given, input: index})
}

func (r *run) doubted(st *state, at ir.Reg, s *step) *step {
	if st.doubtUntil == 0 || s == nil {
		return s
	}
	if s.value.IsNil() { // nil is never in doubt, so it loses the history that a finding could rest on
		return r.bare(s.value)
	}
	return r.derive(at, r.Pool.Doubted(s.value, true), same, s)
}
