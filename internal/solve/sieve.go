package solve

import (
	"encoding/binary"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file keeps paths that hold several errors at once from multiplying. With 30 errors in one variable and 30 in
// another there are 900 paths, but 60 are enough to bring each error to each place.

// sieve has the errors that have come by one instruction, for each shape of path. A shape is all that a path knows,
// except which its errors are.
type sieve map[string]map[held]bool

// held is an error in the nth place that has one. One that is in doubt is known by its value alone.
type held struct {
	nth   int
	step  *step
	value *value.Value
}

// hasNewError reports whether a path has a new shape, or brings an error that no path of its shape has.
func (r *run) hasNewError(st *state, seen *sieve) bool {
	var errs []*step
	shape := binary.AppendUvarint(nil, uint64(st.doubtUntil))
	add := func(at uint64, s *step) {
		switch shape = binary.AppendUvarint(shape, at); {
		case s == nil:
			shape = append(shape, 0)
		case s.value.Find(tellsOfError) != nil:
			shape, errs = append(shape, 1), append(errs, s)
		default:
			shape = binary.AppendUvarint(shape, uint64(s.id)+1)
		}
	}
	for _, s := range st.regs {
		add(uint64(s.reg), s.step)
	}
	for _, o := range st.heap {
		add(r.siteID(o.site), o.content)
	}
	if len(errs) == 0 {
		return true
	}
	if *seen == nil {
		*seen = sieve{}
	}
	have := (*seen)[string(shape)]
	if have == nil {
		have = map[held]bool{}
		(*seen)[string(shape)] = have
	}
	before := len(have)
	for nth, err := range errs {
		if !err.value.Doubt {
			have[held{nth: nth, step: err}] = true
		}
		have[held{nth: nth, value: r.Pool.Sure(err.value)}] = true
	}
	return len(have) > before
}

func tellsOfError(v *value.Value) bool { return isError(v) || v.Is(value.Quote) }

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
