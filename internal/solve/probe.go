package solve

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file runs a part of a function, for questions about one call. That spares all the code which leads up to it.

// probe returns a run whose frame is not kept.
func (s *Solver) probe(fn *ir.Func) *run {
	f := &frame{question: question{fn: fn, focus: focus{at: ir.None}}, byKey: map[string]*outcome{}}
	return &run{Solver: s, frame: f, code: s.plan(fn), meetings: map[ir.Reg]*meeting{}}
}

// Evaluate returns the errors that a call or a load can give, with nothing known of its operands but constants and
// what the value-flow graph says. A Value is nil where nothing is known.
func (s *Solver) Evaluate(result ir.Site) (values []*Failure) {
	producer, index := result.Producer()
	r := s.probe(result.Func)
	forks := r.instruction(&state{}, producer)
	if forks == nil {
		return []*Failure{{Exit: result}}
	}
	for _, f := range r.withErrors(forks, producer.Reg) {
		failure := &Failure{Exit: result, call: &Call{Func: result.Func, Exit: result, frame: r.frame}}
		if index < len(f.results) {
			failure.step = r.freeze(f.st, producer.Reg, f.results[index])
		}
		if failure.Value = failure.step.val(); !f.panics {
			values = append(values, failure)
		}
	}
	return values
}

// Visit is an instruction that a path has come to.
type Visit struct {
	ir.Site
	r  *run
	st *state
}

// Value returns what the path has in a register, or nil if that is not known.
func (v Visit) Value(reg ir.Reg) *value.Value {
	return v.r.freeze(v.st, v.Reg, v.r.get(v.st, reg)).val()
}

// Reached returns the claim that the path comes here. It is in doubt if something that we can't follow decides that.
func (v Visit) Reached() *value.Value { return v.r.Pool.Doubted(v.r.Pool.True, v.st.doubtUntil != 0) }

// After follows the paths from a call whose last result is this error, for as long as visit returns true.
// It reports whether it has followed them all.
func (s *Solver) After(call ir.Site, err *value.Value, visit func(Visit) bool) (complete bool) {
	defer s.account(call.Func)()
	r, st := s.probe(call.Func), &state{}
	r.goesOn = func(st *state, at ir.Reg) bool { return visit(Visit{r.site(at), r, st}) }
	// An error variable that a closure or a defer shares would otherwise forget what has just been stored.
	for site := range call.Func.Sites {
		if site.Instr().Op != ir.Store || site.Arg(1).Instr().Sort != ir.Error {
			continue
		}
		variable := site.Arg(0)
		if isLocal := variable.Instr().Op == ir.Alloc && variable.Dominates(call) || int(variable.Reg) < call.Func.Free; isLocal && st.get(variable.Reg) == nil {
			st.define(variable.Reg, r.newObject(st, variable.Reg, variable, r.bare(r.Pool.Nil)))
		}
	}
	last, failure := call.Result(int(call.Instr().Results)-1), r.bare(err)
	if !err.IsNil() {
		failure = r.origin(st, call.Reg, Failed, err, call.Instr().Callee())
	}
	st.define(last.Reg, failure)
	r.explore(st, last.Reg+1)
	return len(r.pending) == 0
}

// MayBe reports whether errors.Is can hold for an error and a target.
func (s *Solver) MayBe(err, target *value.Value) bool { return len(s.is(err, target).hits) > 0 }
