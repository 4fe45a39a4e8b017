package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file answers the questions that rules ask about one function or one call, apart from any handler.

// probe returns a run whose frame is not kept. It runs a part of a function, which spares the code that leads up to it.
func (s *Solver) probe(fn *ir.Func) *run {
	f := &frame{question: question{fn: fn, focus: focus{at: ir.None}}, byKey: map[string]*outcome{}, walks: &s.walks}
	return &run{Solver: s, frame: f, code: s.plan(fn), mergePoints: map[ir.Reg]*mergePoint{}}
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
	r.fillTables(st, call)
	last, failure := call.Result(int(call.Instr().Results)-1), r.bare(err)
	if !err.IsNil() {
		failure = r.origin(st, call.Reg, Failed, err, call.Instr().Callee())
	}
	st.define(last.Reg, failure)
	r.explore(st, last.Reg+1)
	return len(r.pending) == 0
}

// fillTables runs what a function has done before a call to write out its lists and maps of codes.
func (r *run) fillTables(st *state, call ir.Site) {
	for reg := range call.Reg {
		site := r.site(reg)
		instr, table := site.Instr(), site.Root()
		if instr.Op == ir.Store || instr.Op == ir.Update {
			table = site.Arg(0).Root()
		}
		if instr.Op == ir.Closure || instr.Calls() && !rpc.IsStandard(rpc.PackageOf(instr.Callee())) { // it may change what it is given
			for i := range instr.Args {
				st.share(st.get(instr.Args[i]).val())
			}
		}
		made := table.Instr()
		if made.Op == ir.Alloc && made.Sort == ir.Carrier && (made.Name == ir.Map || made.Name == ir.Array && made.Has(ir.Literal)) && table.Dominates(call) {
			if !site.Dominates(call) { // it may be changed
				st.put(table, nil)
			} else if forks := r.instruction(st, site); len(forks) == 1 {
				r.assign(st, reg, forks[0].results)
			}
		}
	}
}

// MayBe reports whether errors.Is can hold for an error and a target.
func (s *Solver) MayBe(err, target *value.Value) bool { return len(s.is(err, target).hits) > 0 }

// Returns runs a function with nothing known of its arguments, and returns the errors and codes that it can return.
func (s *Solver) Returns(fn *ir.Func) (failures []*Failure) {
	if fn.Unmodelled != "" {
		return nil
	}
	for _, o := range s.solve(question{fn: fn}, nil).outcomes {
		for _, exit := range o.exits {
			for i := 0; i < o.results && !o.panics; i++ {
				if site := (ir.Site{Func: fn, Reg: exit.at}); exit.steps[i].traced() {
					failures = append(failures, &Failure{Exit: site, Value: o.values[i], step: exit.steps[i], call: &Call{Func: fn, Exit: site, frame: o.frame}})
				}
			}
		}
	}
	return failures
}

// ValuesAt returns what a register can hold when control reaches an instruction of the same function, with nothing
// known of the function's arguments. A Value is nil where nothing is known.
func (s *Solver) ValuesAt(at ir.Site, reg ir.Reg) (values []*Failure) {
	for _, o := range s.solve(question{fn: at.Func, focus: focus{at: at.Reg, extra: reg + 1}}, nil).outcomes {
		for _, exit := range o.exits {
			values = append(values, &Failure{Exit: at, Value: o.values[0], step: exit.steps[0], call: &Call{Func: at.Func, Exit: at, frame: o.frame}})
		}
	}
	return values
}

// Apply returns what a function can return for some arguments, of which nil ones are not known. Each list has one value a result.
func (s *Solver) Apply(fn *ir.Func, args ...*value.Value) (results [][]*value.Value) {
	for _, o := range s.solve(question{fn: fn, args: args}, nil).outcomes {
		if !o.panics {
			results = append(results, o.values[:o.results])
		}
	}
	return results
}

// Stores returns the errors and statuses that a function builds and then stores or sends, with nothing known of its arguments.
func (s *Solver) Stores(fn *ir.Func) (failures []*Failure) {
	for site := range fn.Sites {
		if op := site.Instr().Op; op == ir.Store && site.Arg(0).Root().Instr().Op != ir.Alloc && site.Arg(1).Plain().Instr().Calls() && site.Arg(1).Instr().Sort.Decisive() {
			failures = append(failures, s.ValuesAt(site, site.Instr().Args[1])...)
		}
	}
	return failures
}

// Brings reports whether an error that a function is handed can be in a register at one of its instructions.
// It is handed as a parameter, or with ir.None for that, to an interceptor by its handler.
func (s *Solver) Brings(err *value.Value, param ir.Reg, at ir.Site, reg ir.Reg) bool {
	q := question{fn: at.Func, args: make([]*value.Value, at.Func.Params)}
	switch {
	case err == nil || at.Func.Unmodelled != "":
		return false
	case param == ir.None:
		q = s.withHandler(at.Func, err)
	default:
		q.args[param] = err
	}
	q.focus = focus{at: at.Reg, extra: reg + 1}
	return slices.ContainsFunc(s.solve(q, nil).outcomes, func(o *outcome) bool {
		return len(o.exits) > 0 && o.values[0].Find(func(part *value.Value) bool { return sameError(part, err) }) != nil
	})
}
