package solve

import (
	"encoding/binary"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// step is a value and the ways in which one frame came by it at one instruction. Only the value decides anything.
// A nil step stands for a value that is not known. A bare one has no history, and is the same in all frames.
type step struct {
	value *value.Value
	id    uint32
	stepKind
	links []link
	// sameKey is the frame's previous step with the same value and instruction.
	sameKey *step
}

// stepKind tells apart the steps of one frame that have the same value.
type stepKind struct {
	at  ir.Reg
	how How
	// exit is the place that a deferred call is run from.
	exit ir.Reg
	// doubt keeps the history of a path that is in doubt from that of one which is not.
	doubt bool
	// thrown keeps that of a panic from that of a result.
	thrown bool
	// input numbers a frame's arguments, and then the objects that it is lent.
	input int
	// subject is the error that a status, a code or an inner error was taken from. A test on one is a test on both.
	subject *step
	// answering is the failure that a status or a code is for, if the path may yet put another in its place.
	answering *step
	// found is what a test has shown an error to be.
	found *value.Value
	// note is the reason of a Gap, or the function of a library that failed.
	note string
}

// How says how a value came to be.
type How uint8

// The ways. An Origin has one from Made on.
const (
	bare    How = iota
	given       // an input of the frame
	copied      // it is what its links lead to, or holds that
	wrapped     // the same, with words around it

	Made      // by a constructor or a literal
	Loaded    // from a package-level variable
	Failed    // by a library, an RPC or a stream
	Gap       // we can't tell
	Converted // the Unknown that a status library gives an error with no status
	OfNil     // the OK that it gives a nil error
	Chosen    // a constant code that a branch picks
	Unset     // a code variable that nothing was assigned to
	Missing   // the zero code that a map gives for a key that it lacks
	Passed    // a constant code that a call is given
)

// link leads from a step to an earlier one.
type link struct {
	kind linkKind
	to   *step
	// from is the outcome of another frame, slot one of its values, and inputs what that frame was given.
	from   *outcome
	slot   int
	inputs []*step
}

type linkKind uint8

const (
	same     linkKind = iota // the same error, perhaps with more around it
	inside                   // the step is a part of it
	holds                    // it is a part of the step
	quotes                   // its text is in the step's
	answers                  // it had been tested when the step was made
	coded                    // it is the step's code
	declared                 // it is what a package-level variable was set to; from and slot say where
	returned                 // from and slot say where; to is the error that had been tested at the call
	stored                   // from and slot say where
)

func (s *step) val() *value.Value {
	if s == nil {
		return nil
	}
	return s.value
}

func (s *step) appendID(key []byte) []byte {
	if s == nil {
		return append(key, 0)
	}
	return binary.AppendUvarint(key, uint64(s.id))
}

func (s *step) traced() bool { return s != nil && s.how != bare }

// root returns the step that stands for an error and all that was taken from it.
func (s *step) root() *step {
	if s != nil && s.subject != nil {
		return s.subject
	}
	return s
}

func (s *step) link(l link) *step {
	if s.traced() && !slices.ContainsFunc(s.links, func(have link) bool {
		return have.kind == l.kind && have.to == l.to && have.from == l.from && have.slot == l.slot && slices.Equal(have.inputs, l.inputs)
	}) {
		s.links = append(s.links, l)
	}
	return s
}

// testedBefore returns the errors that had been tested when a call ended in this step by one outcome. A helper that is
// given none of them has the same outcome for all.
func (s *step) testedBefore(ending *outcome) (tested []*step) {
	for _, l := range s.links {
		if l.from == ending && l.to != nil && !slices.Contains(tested, l.to) {
			tested = append(tested, l.to)
		}
	}
	return tested
}

// linkTo adds a link if there is any history at its end.
func (s *step) linkTo(kind linkKind, to ...*step) *step {
	for _, earlier := range to {
		if earlier.traced() && earlier != s {
			s.link(link{kind: kind, to: earlier})
		}
	}
	return s
}

func (s *Solver) bare(v *value.Value) *step {
	if v == nil {
		return nil
	}
	for len(s.bareSteps) <= v.ID() {
		s.bareSteps = append(s.bareSteps, nil)
	}
	if s.bareSteps[v.ID()] == nil {
		s.steps++
		s.bareSteps[v.ID()] = &step{value: v, id: s.steps}
	}
	return s.bareSteps[v.ID()]
}

// step returns the frame's one step of this kind and value.
func (r *run) step(v *value.Value, kind stepKind) *step {
	if r.wiring { // nobody asks where an option came from
		return r.bare(v)
	}
	if kind.how != given {
		kind.exit, kind.doubt = r.exit, r.doubting
	}
	key := uint64(v.ID())<<32 | uint64(uint32(kind.at))
	for known := r.made[key]; known != nil; known = known.sameKey {
		if known.stepKind == kind {
			return known
		}
	}
	if r.made == nil {
		r.made = map[uint64]*step{}
	}
	r.steps++
	made := &step{value: v, id: r.steps, stepKind: kind, sameKey: r.made[key]}
	r.made[key] = made
	return made
}

// derive returns a step that has the history of others, or a bare one if they have none.
func (r *run) derive(at ir.Reg, v *value.Value, kind linkKind, from ...*step) *step {
	if v == nil || !slices.ContainsFunc(from, (*step).traced) {
		return r.bare(v)
	}
	if len(from) == 1 && from[0].val() == v {
		return from[0]
	}
	return r.step(v, stepKind{at: at, how: copied}).linkTo(kind, from...)
}

// view returns a step for a status, a code or an inner error that is taken from an error.
func (r *run) view(at ir.Reg, v *value.Value, of *step) *step {
	if v.Is(value.Unknown) && v.Name != "" { // it need not be the whole
		v = r.Pool.Unknown
	}
	if v == nil || v == of.val() && v.Kind != value.Nil {
		return r.derive(at, v, same, of)
	}
	if !of.traced() || v.IsNil() {
		return r.bare(v)
	}
	return r.step(v, stepKind{at: at, how: copied, subject: of.root()}).linkTo(inside, of)
}

// origin returns a step at which something is made, linked to the failure that the path is answering.
func (r *run) origin(st *state, at ir.Reg, how How, v *value.Value, note string) *step {
	return r.answer(st, v, stepKind{at: at, how: how, note: note})
}

// answer keeps a default apart for each failure, so that it does not seem to answer those for which it is replaced:
//
//	code := codes.Internal
//	if errors.Is(err, ErrNotFound) { code = codes.NotFound }
func (r *run) answer(st *state, v *value.Value, kind stepKind) *step {
	tested := r.tested(st, kind.at)
	if tested != nil && v.Is(value.Status, value.Const) && r.site(kind.at).BlockEnd().Instr().Op == ir.If {
		kind.answering = tested
	}
	return r.step(v, kind).linkTo(answers, tested)
}

// tested returns the failure that was tested on the way to an instruction, or nil.
func (r *run) tested(st *state, at ir.Reg) *step {
	if at == ir.None || r.fn == nil {
		return nil
	}
	if failure := st.get(r.site(at).Block().Tested); failure.traced() && !failure.value.IsNil() {
		return failure
	}
	return nil
}

func (r *run) gap(st *state, at ir.Reg, reason string) *step {
	return r.origin(st, at, Gap, r.Pool.Unknown, reason)
}
