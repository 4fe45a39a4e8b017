package solve

import (
	"encoding/binary"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// This file keeps paths that hold several errors at once from multiplying. With 30 errors in one variable and 30 in
// another there are 900 paths, but 60 are enough to bring each error to each place.

// seenErrors has the errors that have come by one instruction, for each shape of path. A shape is all that a path knows,
// except which its errors are.
type seenErrors struct {
	shapes map[string]int32
	errs   map[held]struct{}
}

// held is an error in the nth place that has one, in a path of a shape. It is known by its step, or else by its value.
type held struct {
	shape, nth  int32
	step, value uint32
}

// hasNewError reports whether a path has a new shape, or brings an error that no path of its shape has.
func (r *run) hasNewError(st *state, seen *seenErrors) bool {
	shape, errs := r.shapeOf(st)
	return r.addErrors(seen, shape, errs)
}

// shapeOf returns a path's shape and its errors, which hold until the next call.
func (r *run) shapeOf(st *state) (shape []byte, errs []*step) {
	shape, errs = binary.AppendUvarint(r.shape[:0], uint64(st.doubtUntil)), r.shapeErrors[:0]
	for _, s := range st.regs {
		shape, errs = addToShape(binary.AppendUvarint(shape, uint64(s.reg)), errs, s.step)
	}
	for _, o := range st.heap {
		shape, errs = addToShape(binary.AppendUvarint(shape, r.siteID(o.site)), errs, o.content)
	}
	r.shape, r.shapeErrors = shape, errs
	return shape, errs
}

func addToShape(shape []byte, errs []*step, steps ...*step) ([]byte, []*step) {
	for _, step := range steps {
		if step.val().TellsOfError() {
			shape, errs = append(shape, 1), append(errs, step)
		} else {
			shape = step.val().AppendID(append(shape, 0))
		}
	}
	return shape, errs
}

// withoutRepeats keeps one fork of each shape, if a path like this one has taken them all before. The errors of the
// others have come by already, and those that this path holds go on with the ones that are kept.
func (r *run) withoutRepeats(st *state, forks []fork, m *mergePoint) []fork {
	shape, held := r.shapeOf(st)
	if len(held) == 0 {
		return forks
	}
	for _, f := range forks {
		if f.st != st {
			return forks
		}
		for _, result := range f.results {
			shape = result.appendID(shape)
		}
	}
	if m.forked.add(shape) {
		return forks
	}
	kept := map[string]bool{}
	r.thinned = true
	return slices.DeleteFunc(forks, func(f fork) bool {
		shape, _ = addToShape(shape[:0], nil, f.results...)
		repeat := kept[string(shape)] && !f.panics
		kept[string(shape)] = kept[string(shape)] || !f.panics && !slices.ContainsFunc(f.results, func(s *step) bool { return s != nil && s.value.Doubt })
		return repeat
	})
}

func (s *Solver) addErrors(seen *seenErrors, shape []byte, errs []*step) (isNew bool) {
	if len(errs) == 0 {
		return true
	}
	if seen.shapes == nil {
		*seen = seenErrors{map[string]int32{}, map[held]struct{}{}}
	}
	number, ok := seen.shapes[string(shape)]
	if !ok {
		number = int32(len(seen.shapes))
		seen.shapes[string(shape)] = number
	}
	before := len(seen.errs)
	for nth, err := range errs {
		if !err.value.Doubt {
			seen.errs[held{shape: number, nth: int32(nth), step: err.id}] = struct{}{}
		}
		seen.errs[held{shape: number, nth: int32(nth), value: uint32(s.Pool.Sure(err.value).ID())}] = struct{}{}
	}
	return len(seen.errs) > before
}

// mayPairOtherwise reports whether a branch asks which one error is while the path holds another. A path with the same
// other error and the opposite answer may have been dropped.
func (r *run) mayPairOtherwise(st *state, branch ir.Site) bool {
	test := ir.TestOf(branch, true)
	if test.Subject == ir.None || r.site(test.Cond).ComparesNil() {
		return false
	}
	tested := st.get(test.Subject)
	isOther := func(s *step) bool {
		return s.traced() && s.how != given && s.root() != tested.root() && isError(s.value) && s.value != tested.val()
	}
	for _, s := range st.regs {
		if isOther(s.step) && r.code.live(branch.Reg).has(s.reg) && tested != nil {
			return true
		}
	}
	for _, o := range st.heap {
		if isOther(o.content) && tested != nil {
			return true
		}
	}
	return false
}

// inDoubt takes an edge that is possible, but not proven.
func (r *run) inDoubt(st *state, from, to int) {
	st.doubtUntil = max(st.doubtUntil, r.code.joinAfter(from))
	if start := r.jump(st, from, to); start != ir.None {
		r.meet(st, start)
	}
}
