package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file executes the instructions that are no jumps.

// instruction executes anything but a jump. It returns nil if it has done all that there is to do.
func (r *run) instruction(st *state, site ir.Site) []fork {
	instr := site.Instr()
	switch instr.Op {
	case ir.Call, ir.CallValue, ir.Invoke:
		return r.callInstruction(st, site)
	case ir.RunDefers:
		return r.runDefers(st, site.Reg)
	case ir.Store, ir.Update:
		r.store(st, site)
		return nil
	case ir.Load, ir.Field, ir.Lookup, ir.Next, ir.FieldAddr, ir.IndexAddr:
		if !site.Result(0).Instr().Sort.Tracked() && instr.Results == 1 {
			return nil
		}
		return r.read(st, site)
	case ir.Assert:
		return r.assert(st, site)
	case ir.Compare:
		return r.compare(st, site)
	case ir.Append:
		if instr.Sort.Decisive() && (site.Block().InLoop || r.isCrowded(site.Reg)) {
			return r.collected(st, site)
		}
	case ir.Recover:
		panicked := st.content(panicSite)
		if panicked == nil || panicked.value.IsNil() {
			return only(st, r.bare(r.Pool.Nil))
		}
		st.put(panicSite, r.bare(r.Pool.Nil))
		return only(st, panicked)
	default:
	}
	if !instr.Sort.Tracked() && instr.Op != ir.Param { // any parameter may be nil
		r.untracked(st, site)
		return nil
	}
	result := r.evaluate(st, site)
	if instr.Sort.Decisive() {
		return only(st, result)
	}
	if result.val() != r.Pool.Data {
		st.define(site.Reg, result)
	}
	return nil
}

// untracked gives up the objects that go into a value which is not followed, or that a builtin changes.
func (r *run) untracked(st *state, site ir.Site) {
	if instr := site.Instr(); len(st.heap) > 0 && (instr.Op == ir.Move || instr.Op == ir.Append || instr.Name == "delete" || instr.Name == "clear") {
		st.share(r.get(st, instr.Args[0]).val())
	}
}

// evaluate executes an instruction that has one result and never forks.
func (r *run) evaluate(st *state, site ir.Site) *step {
	instr := site.Instr()
	if instr.Op == ir.Param {
		if int(site.Reg) >= len(r.args) {
			return nil
		}
		return r.input(int(site.Reg), r.args[site.Reg], instr.Sort == ir.Code)
	}
	args := r.operands(st, site)
	switch instr.Op {
	case ir.Move:
		return args[0]
	case ir.Box:
		return r.box(st, site, args[0])
	case ir.Alloc:
		return r.alloc(st, site, args)
	case ir.Closure:
		for i, arg := range args {
			args[i] = r.captured(st, site, i, arg)
		}
		return r.derive(site.Reg, r.Pool.Of(value.Value{Kind: value.Func, Name: instr.Name, Parts: r.values(args)}), holds, args...)
	case ir.Append:
		return r.concatenate(st, site, args)
	case ir.Slice:
		return r.someOf(st, site, args[0])
	case ir.Len:
		if length, ok := r.contentOf(st, site.Reg, args[0]).val().Len(); ok {
			return r.bare(r.Pool.Int(length))
		}
		// A mapper that goes through a shared list of cases has one true answer for its error, which we can't tell.
		return r.bare(r.Pool.Doubted(r.Pool.Data, args[0].val().Is(value.Shared) && slices.ContainsFunc(r.args, func(arg *value.Value) bool { return arg != nil && isError(arg) })))
	case ir.Step:
		count, known := args[0].val().Number()
		if limit, bounded := args[1].val().Number(); known && bounded && count < limit {
			return r.bare(r.counter(count + 1))
		}
		return nil
	case ir.Compute:
		// A loop that counts down from the length of a known list ends too, also if a closure has captured that.
		count, known := r.values(append(args, nil))[0].Number()
		if instr.Name == "-" && known && count >= 0 && len(args) == 2 && args[1].val() == r.Pool.Int(1) && isLength(site.Arg(0), args[0].value) {
			return r.bare(r.counter(count - 1))
		}
		return r.computed(st, site, instr.Sort, args)
	case ir.Not:
		if v := args[0].val(); v.Is(value.Const) {
			return r.bare(r.Pool.Doubted(r.Pool.Bool(v.Name == "false"), v.Doubt))
		}
		return args[0]
	default:
		return r.computed(st, site, instr.Sort, args)
	}
}

func isLength(operand ir.Site, count *value.Value) bool {
	isCaptured := operand.Instr().Op == ir.Load && int(operand.Arg(0).Reg) < operand.Func.Free
	return operand.Instr().Op == ir.Len || isCaptured || count.Type != ""
}

// counter returns the index of a loop over a known list. It has a type so that widening keeps it.
func (s *Solver) counter(index int) *value.Value { return s.Pool.Typed(s.Pool.Int(index), "int") }

// values puts Data for what is not known.
func (s *Solver) values(steps []*step) []*value.Value {
	values := make([]*value.Value, len(steps))
	for i, step := range steps {
		if values[i] = step.val(); step == nil {
			values[i] = s.Pool.Data
		}
	}
	return values
}
