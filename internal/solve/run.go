package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// run is one execution of a frame.
type run struct {
	*Solver
	*frame
	code *plan
	// needed is the instructions to execute, or nil for all.
	needed bits
	// leading marks the blocks from which the focus can be reached. It is nil if there is no focus.
	leading []bool
	watched uint64
	work    int
	// exit is set while deferred calls run.
	exit     ir.Reg
	doubting bool
	// thinned says that a path has been dropped because each of its errors had come by on another.
	thinned bool

	mergePoints map[ir.Reg]*mergePoint
	// pending lists the merge points with waiting states, the earliest last.
	pending   []ir.Reg
	buffer    []byte
	promoting []promotion
	// goesOn, if set, is asked before each instruction whether the path is still of interest.
	goesOn func(*state, ir.Reg) bool
}

// fork is one way in which an instruction goes on. Its state is the path's own unless the instruction changed it.
type fork struct {
	st      *state
	results []*step
	panics  bool
}

func only(st *state, results ...*step) []fork { return []fork{{st: st, results: results}} }

func (s *Solver) execute(f *frame) {
	r := &run{Solver: s, frame: f, code: s.plan(f.fn), mergePoints: map[ir.Reg]*mergePoint{}}
	if s.work++; s.isSpent() {
		r.abandon()
		return
	}
	if f.focus.operands != 0 || f.wiring && f.focus.set() {
		r.needed = r.code.slice(r.wanted(), f.wiring)
	}
	if f.focus.set() {
		r.leading = r.code.leadingTo(f.focus.at)
	}
	st := &state{}
	for i, o := range f.heap {
		st.put(o.site, r.input(len(f.args)+i, o.content, true))
	}
	for i, arg := range f.args {
		if arg.Fails() && (arg.Is(value.Object) || arg.Find(isRefinable) != nil) {
			r.watched |= 1 << min(i, 63)
		}
	}
	r.explore(st, 0)
}

// explore executes all the paths from one.
func (r *run) explore(st *state, from ir.Reg) {
	r.follow(st, from)
	for len(r.pending) > 0 {
		if r.overworked() || r.isSpent() || !r.IsOwn(r.fn.Package) && r.budget.work > tooMuchInDependency+4*len(r.fn.Blocks) {
			r.abandon()
			return
		}
		at := r.pending[len(r.pending)-1]
		m := r.mergePoints[at]
		waiting := r.thin(m, at)
		r.pending, m.waiting = r.pending[:len(r.pending)-1], nil
		for _, st := range waiting {
			r.follow(st, at)
		}
	}
}

func (r *run) site(reg ir.Reg) ir.Site { return ir.Site{Func: r.fn, Reg: reg} }

// meet has a path wait at an instruction for the others, unless one like it has been there.
func (r *run) meet(st *state, at ir.Reg) {
	r.work++
	r.Solver.work++
	r.code.work++
	r.budget.work++
	m := r.mergePoints[at]
	if m == nil {
		m = &mergePoint{}
		r.mergePoints[at] = m
	}
	if at >= ir.Reg(r.fn.Params) {
		r.prune(st, r.code.live(at))
	}
	if !m.seen.add(r.key(st)) {
		return
	}
	if m.waiting = append(m.waiting, st); len(m.waiting) == 1 {
		place, _ := slices.BinarySearchFunc(r.pending, at, func(a, b ir.Reg) int { return int(b - a) })
		r.pending = slices.Insert(r.pending, place, at)
	}
}

// follow executes one path until it forks, meets others or ends.
func (r *run) follow(st *state, at ir.Reg) {
	for at != ir.None && (r.goesOn == nil || r.goesOn(st, at)) {
		instr := &r.fn.Instrs[at]
		r.doubting = st.doubtUntil != 0
		if r.focus.set() && at == r.focus.at {
			if r.observe(st); !r.site(at).Block().InLoop {
				return
			}
		}
		if instr.Op >= ir.If {
			at = r.leave(st, at)
			continue
		}
		next := at + 1
		if instr.Results > 1 {
			next += ir.Reg(instr.Results)
		}
		if instr.Op == ir.Phi || r.needed != nil && !r.needed.has(at) {
			at = next
			continue
		}
		if len(r.code.defers) > 0 { // a loop may come to the operand of a deferred call again
			st.regs = slices.DeleteFunc(st.regs, func(s slot) bool { return s.reg >= at && s.reg < next })
		}
		forks := r.instruction(st, r.site(at))
		if forks == nil {
			at = next
			continue
		}
		if forks = r.withErrors(forks, at); len(forks) == 1 && !forks[0].panics {
			st, at = r.assign(forks[0].st, at, forks[0].results), next
			continue
		}
		if m := r.mergePoints[next]; m != nil && m.seen.len() >= manyStates {
			forks = r.withoutRepeats(st, forks, m)
		}
		for _, f := range forks {
			if f.panics {
				r.unwind(f.st.clone(), at, f.results[0])
			} else {
				r.meet(r.assign(f.st.clone(), at, f.results), next)
			}
		}
		return
	}
}

func (r *run) assign(st *state, at ir.Reg, results []*step) *state {
	for i, result := range results[:min(len(results), int(r.fn.Instrs[at].Results))] {
		reg := r.site(at).Result(i)
		if result.val().IsNil() && (reg.Instr().Sort.Scalar() || reg.Instr().Sort == ir.Code) {
			result = r.bare(r.zero(reg.Instr().Sort))
		}
		if reg.Instr().Sort.Tracked() && result.val() != r.Pool.Data || result.val().IsNil() && r.fn.Instrs[at].Calls() {
			st.define(reg.Reg, result)
		}
	}
	return st
}

// withErrors gives a value to each error, status and code that an instruction has left without one.
func (r *run) withErrors(forks []fork, at ir.Reg) []fork {
	for i := range int(r.fn.Instrs[at].Results) {
		sort := r.site(at).Result(i).Instr().Sort
		for j, count := 0, len(forks); j < count && (sort == ir.Error || sort == ir.Status || sort == ir.Code); j++ {
			f := &forks[j]
			if f.panics || i < len(f.results) && f.results[i] != nil && !f.results[i].value.Is(value.Data, value.Shared) {
				continue
			}
			with := func(s *step) []*step {
				results := append(slices.Clone(f.results), make([]*step, max(0, i+1-len(f.results)))...)
				results[i] = s
				return results
			}
			succeeded := fork{st: f.st, results: with(r.bare(r.Pool.Nil))}
			if f.results = with(r.unknown(f.st, at, sort)); sort == ir.Error {
				forks = append(forks, succeeded)
			}
		}
	}
	return forks
}

// unknown returns the gap for an instruction whose result is not known. A parameter's says which one it is,
// so that its callers can be asked.
func (r *run) unknown(st *state, at ir.Reg, sort ir.Sort) *step {
	what := map[ir.Sort]string{ir.Error: "an error", ir.Status: "a status", ir.Code: "a code"}[sort]
	switch instr := &r.fn.Instrs[at]; instr.Op {
	case ir.Param:
		return r.origin(st, at, Gap, r.Pool.Of(value.Value{Site: r.site(at)}), what+" that "+r.fn.Name+" is given")
	case ir.Call, ir.Invoke:
		return r.gap(st, at, what+" from "+rpc.Short(instr.Callee()))
	case ir.Assert:
		return r.gap(st, at, what+" that "+r.fn.Name+" takes out of an interface")
	default:
		return r.gap(st, at, what+" that "+r.fn.Name+" works out at run time")
	}
}

// get returns a register's step. A function, an interface or a container that the path knows nothing about is
// left to the value-flow graph.
func (r *run) get(st *state, reg ir.Reg) *step {
	if first := r.code.firstLeaf(); reg >= first {
		if leaf := r.code.leaves[reg-first]; leaf != nil {
			return leaf
		}
	} else if s := st.get(reg); s != nil {
		return s
	}
	return r.bare(r.shared(r.site(reg)))
}

func (r *run) operands(st *state, site ir.Site) []*step {
	steps := make([]*step, len(site.Instr().Args))
	for i, arg := range site.Instr().Args {
		steps[i] = r.get(st, arg)
	}
	return steps
}

// leave executes the last instruction of a block. It returns where the path goes on, if it does so alone.
func (r *run) leave(st *state, at ir.Reg) ir.Reg {
	site, index := r.site(at), r.fn.BlockOf(at)
	succs := r.fn.Blocks[index].Succs
	switch site.Instr().Op {
	case ir.Jump:
		return r.jump(st, index, succs[0])
	case ir.If:
		cond := r.get(st, site.Instr().Args[0]).val()
		if !cond.Is(value.Const) && !r.wiring && r.asksKind(st, site.Arg(0)) {
			cond = r.truth(value.Unsure, true).value
		}
		if cond != nil && cond.Doubt {
			st.doubtUntil = max(st.doubtUntil, r.code.joinAfter(index))
		}
		if cond.Is(value.Const) {
			taken, other := succs[0], succs[1]
			if cond.Name != "true" {
				taken, other = other, taken
			}
			if r.thinned && r.mayPairOtherwise(st, site) {
				r.inDoubt(st.clone(), index, other)
			}
			if rung := r.climb(st, taken); rung != taken {
				index, taken = r.fn.Blocks[rung].Preds[0], rung
			}
			return r.jump(st, index, taken)
		}
		for i, next := range []*state{st.clone(), st} {
			// The flag may be tested again.
			if next.set(site.Instr().Args[0], r.bare(r.Pool.Doubted(r.Pool.Bool(i == 0), cond != nil && cond.Doubt))); !r.code.tests(site) {
				next.set(site.Instr().Args[0], nil)
			}
			if start := r.jump(next, index, succs[i]); start != ir.None {
				r.meet(next, start)
			}
		}
	case ir.Return:
		r.ret(st, site)
	case ir.Panic:
		r.unwind(st, at, r.freeze(st, at, r.get(st, site.Instr().Args[0])))
	default:
	}
	return ir.None
}

// tests reports whether a branch's condition is worth remembering: another branch tests it too, or it is one of a call's results.
func (p *plan) tests(branch ir.Site) bool {
	return p.branches[branch.Instr().Args[0]] > 1 || branch.Arg(0).Instr().Op == ir.Result && branch.Arg(0).Arg(0).Instr().Op != ir.Next
}

func (r *run) ret(st *state, site ir.Site) {
	if r.focus.set() {
		return
	}
	results := r.operands(st, site)
	for i, result := range results {
		switch sort := r.fn.Results[i]; {
		case sort == ir.Code:
			results[i] = r.chosen(st, site.Reg, site.Arg(i), result)
		case !sort.Tracked() && (!result.val().IsNil() || !results[len(results)-1].val().Fails()): // a nil beside an error says that there is one
			results[i] = nil
		}
	}
	r.finish(st, site.Reg, results, false)
}

// chosen gives a constant code a history at the return or the branch that picks it.
func (r *run) chosen(st *state, at ir.Reg, operand ir.Site, code *step) *step {
	if code.traced() || !code.val().Is(value.Const) {
		return code
	}
	how := Chosen
	if instr := operand.Instr(); code.value.Name == "0" && instr.At.Line == 0 {
		how = Unset
	}
	return r.answer(st, code.value, stepKind{at: at, how: how, input: int(operand.Reg)})
}

// jump takes an edge. It returns where the path goes on if no other edge leads there; otherwise the path waits.
func (r *run) jump(st *state, from, to int) ir.Reg {
	if r.leading != nil && !r.leading[to] {
		return ir.None
	}
	block, last := &r.fn.Blocks[to], r.fn.Last(from).Reg
	start, edge := block.Start, slices.Index(block.Preds, from)
	var moved []*step
	for ; r.fn.Instrs[start].Op == ir.Phi; start++ {
		phi, s := r.site(start), (*step)(nil)
		if phi.Instr().Sort.Tracked() && (r.needed == nil || r.needed.has(start)) {
			if s = r.get(st, phi.Instr().Args[edge]); phi.Instr().Sort == ir.Code {
				s = r.chosen(st, last, phi.Arg(edge), s)
			}
		}
		moved = append(moved, r.doubted(st, last, s))
	}
	for i, s := range moved {
		st.set(block.Start+ir.Reg(i), s)
	}
	if to == st.doubtUntil {
		st.doubtUntil = 0
	}
	if len(block.Preds) > 1 {
		r.meet(st, start)
		return ir.None
	}
	r.prune(st, r.code.live(start))
	return start
}
