package solve

import (
	"encoding/binary"
	"math"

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
	// lacks says that an argument which bears on errors was left out.
	lacks bool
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
	made     map[uint64]*step
	returned seenErrors
	// givenUp are the objects that it is lent, that have no errors, and that some path shares. They count as shared on all.
	givenUp []ir.Site
	// key is the frame's own, and users are the frames that have used its outcomes.
	key   frameKey
	users []*frame
	// caller is the call that first asked, if any.
	caller  *Call
	sources []source
	// succeeds says that some outcome has no error.
	succeeds bool
	walks    *walks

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
	anchors map[innerCalls]*anchor
	// walks counts those that have entered it.
	walks int
}

// exit is a return that has an outcome, with a step for each of its values.
type exit struct {
	at    ir.Reg
	steps []*step
}

// manyFrames is how many frames a function gets before the function values and interfaces that it is given are left
// to the value-flow graph, unless they bear on errors. Past crowdOfFrames so are closures around closures,
// and past tooManyFrames, everything.
const (
	manyFrames    = 24
	cheapInAll    = 1500 // below this work, a function has frames up to crowdOfFrames
	cheapEach     = 10   // below this work for each frame, it keeps its lists and structs
	crowdOfFrames = 200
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
		f = &frame{question: q, byKey: map[string]*outcome{}, caller: caller, key: key, walks: &s.walks}
		s.frames[key], s.plan(q.fn).frames = f, append(s.plan(q.fn).frames, f)
	}
	if depth := len(s.active); depth > 0 && (len(f.users) == 0 || f.users[len(f.users)-1] != s.active[depth-1]) {
		f.users = append(f.users, s.active[depth-1])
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
		s.dropDoubted(member)
	}
	s.unsettled, s.grew = s.unsettled[:first], grewBefore
}

// seeksErrors reports whether a frame is run for what it returns, and not to find a server or the value at a focus.
func (f *frame) seeksErrors() bool { return !f.focus.set() && !f.wiring }
