package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the values that reach one instruction, by running its function and, where needed, the callers.

// mostOperands is the number of bits in a focus.
const mostOperands = 32

// lastOperand asks about what a store writes, or about the options of a call.
func lastOperand(site ir.Site) focus {
	return focus{at: site.Reg, operands: 1 << (len(site.Instr().Args) - 1)}
}

// wanted returns the registers that the frame's focus asks about.
func (r *run) wanted() (regs []ir.Reg) {
	for i, arg := range r.fn.Instrs[r.focus.at].Args {
		if i < mostOperands && r.focus.operands&(1<<i) != 0 {
			regs = append(regs, arg)
		}
	}
	if r.focus.operands == 0 {
		regs = append(regs, r.focus.extra-1)
	}
	return regs
}

// observe records the values at the frame's focus.
func (r *run) observe(st *state) {
	var steps []*step
	for _, reg := range r.wanted() {
		s := r.get(st, reg)
		if r.site(reg).Instr().Sort == ir.Code {
			s = r.chosen(st, r.focus.at, r.site(reg), s)
		}
		steps = append(steps, r.freeze(st, r.focus.at, s))
	}
	r.finish(st, r.focus.at, steps, false)
}

// observation is what a focus saw when its function was reached by some calls, innermost first.
type observation struct {
	*outcome
	via []ir.Site
}

// observed returns the values that the operands of an instruction can have. It runs the function with no arguments
// first. If the answer then depends on a parameter, it asks the same of each call, and runs it with theirs.
func (s *Solver) observed(site ir.Site, want focus, wiring bool, asking []*ir.Func) (seen []observation) {
	fn := site.Func
	open := s.solve(question{fn: fn, focus: want, wiring: wiring}, nil)
	var params []int
	for _, o := range open.outcomes {
		seen = append(seen, observation{outcome: o})
		for _, v := range o.values {
			v.Find(func(part *value.Value) bool {
				depends := part.Is(value.Unknown) || wiring && part.Is(value.Shared)
				if at := int(part.Site.Reg); depends && part.Site.Func == fn && at >= fn.Free && at < fn.Params && !slices.Contains(params, at) {
					params = append(params, at)
				}
				return false
			})
		}
	}
	isOpen := func(param int) bool { return !s.HasKnownCallers(ir.Site{Func: fn, Reg: ir.Reg(param)}) }
	if len(params) == 0 || len(s.Callers(fn)) == 0 && slices.ContainsFunc(params, isOpen) {
		return seen
	}
	if slices.Contains(asking, fn) {
		return nil // recursion adds no value of its own
	}
	if slices.Sort(params); (s.Whole || !fn.Exported) && (wiring || !slices.ContainsFunc(params, isOpen)) {
		seen = nil
	}
	for _, call := range s.Callers(fn) {
		seen = append(seen, s.observedFrom(call, open.question, params, append(slices.Clip(asking), fn))...)
	}
	return seen
}

func (s *Solver) observedFrom(call ir.Site, q question, params []int, asking []*ir.Func) (seen []observation) {
	want := focus{at: call.Reg}
	params = slices.DeleteFunc(slices.Clone(params), func(param int) bool {
		_, passed := flow.Argument(call, q.fn, param)
		operand := len(call.Instr().Args) - (q.fn.Params - param)
		if !passed || operand >= mostOperands {
			return true
		}
		want.operands |= 1 << operand
		return false
	})
	given := []observation{{outcome: &outcome{}}}
	if want.operands != 0 {
		given = s.observed(call, want, q.wiring, asking)
	}
	for _, args := range given {
		q.args = make([]*value.Value, q.fn.Params)
		for i, param := range params {
			q.args[param] = args.values[i]
		}
		f := s.solve(q, nil)
		if len(params) > 0 && !slices.ContainsFunc(f.sources, func(have source) bool { return have.from == args.outcome }) {
			f.sources = append(f.sources, source{args.outcome, params})
		}
		for _, o := range f.outcomes {
			seen = append(seen, observation{o, append([]ir.Site{call}, args.via...)})
		}
	}
	return seen
}

// source says where the arguments of a frame with a focus were observed.
type source struct {
	from   *outcome
	params []int
}
