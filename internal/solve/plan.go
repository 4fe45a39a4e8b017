package solve

import (
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// plan is what all the frames of one function need to know about its shape.
type plan struct {
	id int
	fn *ir.Func
	// liveOut has the registers that are needed after each block, and liveAt those that are needed at an instruction.
	liveOut []regSet
	liveAt  map[ir.Reg]regSet
	// leaves are the values of constants and of functions, which follow the last block.
	leaves []*step
	defers []ir.Reg
	// branches counts the branches on each condition.
	branches map[ir.Reg]int
	// pairings counts the runs of each instruction that joins errors.
	pairings map[ir.Reg]int
	// ladders has the one that each block is part of, or nil.
	ladders map[int]*ladder
	// kinds has what each condition reads of an error's kind, once that has been asked.
	kinds  map[ir.Reg]ir.Site
	frames []*frame
	// givesErrors says that an error may leave the function: as a result, or in a variable that it captures, as the body of a range over a function does.
	givesErrors bool
	// overBudget marks a function that was too much work, and is not run for callers again.
	overBudget     bool
	overruns, work int
}

type bits []uint64

func (b bits) has(reg ir.Reg) bool { return b[reg/64]&(1<<(reg%64)) != 0 }
func (b bits) add(reg ir.Reg)      { b[reg/64] |= 1 << (reg % 64) }

func newBits(fn *ir.Func) bits { return make(bits, len(fn.Instrs)/64+1) }

func (s *Solver) plan(fn *ir.Func) *plan {
	p := s.plans[fn]
	if p != nil {
		return p
	}
	p = &plan{id: len(s.plans) + 1, fn: fn, liveAt: map[ir.Reg]regSet{}, branches: map[ir.Reg]int{}, pairings: map[ir.Reg]int{},
		ladders: map[int]*ladder{}, kinds: map[ir.Reg]ir.Site{}, liveOut: make([]regSet, len(fn.Blocks))}
	s.plans[fn] = p
	for site := range fn.Sites {
		if site.Instr().Has(ir.Deferred) {
			p.defers = append(p.defers, site.Reg)
		}
		if site.Instr().Op == ir.If {
			p.branches[site.Instr().Args[0]]++
		}
		if site.Reg >= p.firstLeaf() {
			p.leaves = append(p.leaves, s.bare(s.leaf(site)))
		}
	}
	holdsError := func(free ir.Instr) bool { return free.Sort == ir.Carrier }
	p.givesErrors = len(fn.Results) == 0 || slices.ContainsFunc(fn.Results, ir.Sort.Decisive) || slices.ContainsFunc(fn.Instrs[:fn.Free], holdsError)
	p.findLiveness()
	return p
}

func (p *plan) firstLeaf() ir.Reg { return p.fn.Blocks[len(p.fn.Blocks)-1].End }

func (s *Solver) leaf(site ir.Site) *value.Value {
	switch instr := site.Instr(); {
	case instr.Op == ir.Closure:
		return s.Pool.Of(value.Value{Kind: value.Func, Name: instr.Name})
	case instr.Op == ir.Const && instr.Name == "nil":
		return s.zero(instr.Sort)
	case instr.Op != ir.Const || !instr.Sort.Tracked():
		return nil
	case instr.Sort == ir.Text && !instr.Has(ir.Named) && strings.Contains(instr.Name, " ") && !strings.Contains(instr.Name, "%w"):
		// Messages would make each call of a helper differ from the next.
		return s.Pool.Of(value.Value{Kind: value.Prose})
	default:
		return s.Pool.Const(instr.Name)
	}
}

func (s *Solver) zero(sort ir.Sort) *value.Value {
	switch sort {
	case ir.Bool:
		return s.Pool.False
	case ir.Number, ir.Code:
		return s.Pool.Int(0)
	case ir.Text:
		return s.Pool.Const(strconv.Quote(""))
	default:
		return s.Pool.Nil
	}
}

// joinAfter returns the first block that all the ways out of a branch lead to, or a block past the last if there is none.
func (p *plan) joinAfter(branch int) int {
	blocks := p.fn.Blocks
	frontier := slices.Clone(blocks[branch].Succs)
	for {
		slices.Sort(frontier)
		if frontier = slices.Compact(frontier); len(frontier) == 1 && frontier[0] > 0 {
			return frontier[0]
		}
		first := frontier[0]
		if first <= branch || len(blocks[first].Succs) == 0 {
			return len(blocks)
		}
		forwards := slices.DeleteFunc(slices.Clone(blocks[first].Succs), func(next int) bool { return next > branch && next <= first })
		if frontier = append(frontier[1:], forwards...); len(frontier) == 0 {
			return len(blocks)
		}
	}
}

// leadingTo marks the blocks from which a path can come to an instruction.
func (p *plan) leadingTo(at ir.Reg) []bool {
	leading := make([]bool, len(p.fn.Blocks))
	for todo := []int{p.fn.BlockOf(at)}; len(todo) > 0; todo = todo[1:] {
		if block := todo[0]; !leading[block] {
			leading[block], todo = true, append(todo, p.fn.Blocks[block].Preds...)
		}
	}
	return leading
}

// slice returns the instructions that a register's value depends on: those that compute it, and those that can write
// to an object that it is made from. Counters and comparisons come along, so that loops over lists stay exact, and so do
// the calls that look at one of its errors.
func (p *plan) slice(wanted []ir.Reg, wiring bool) bits {
	needed, touches := newBits(p.fn), newBits(p.fn)
	var need func(ir.Reg)
	changed := false
	need = func(reg ir.Reg) {
		if instr := &p.fn.Instrs[reg]; !needed.has(reg) && (instr.Sort.Tracked() || instr.Results != 1) {
			needed.add(reg)
			isHolder := instr.Sort == ir.Object || instr.Sort == ir.Carrier || instr.Has(ir.Container)
			hasFields := instr.Sort == ir.Fault || instr.Sort == ir.Status
			if changed = true; isHolder && instr.Has(ir.Wires) || instr.Op == ir.Alloc || hasFields && !wiring {
				touches.add(reg)
			}
			for _, arg := range instr.Args {
				need(arg)
			}
		}
	}
	for _, reg := range wanted {
		need(reg)
	}
	for changed {
		changed = false
		for site := range p.fn.Sites {
			instr := site.Instr()
			switch uses := slices.ContainsFunc(instr.Args, touches.has); {
			case needed.has(site.Reg):
			case !wiring && p.examines(site, needed), !wiring && uses && instr.Calls():
				need(site.Reg)
			case !uses:
			case instr.Op == ir.Store, instr.Op == ir.Update, instr.Calls() && rpc.FuncOf(instr.Name).Role == rpc.NoRole && p.mayWrite(site, touches):
				need(site.Reg)
			case !touches.has(site.Reg) && instr.Sort >= ir.Carrier && !instr.Calls():
				touches.add(site.Reg)
				changed = true
			}
		}
	}
	for site := range p.fn.Sites {
		if instr := site.Instr(); instr.Op >= ir.If || instr.Op == ir.Param || instr.Sort.Scalar() && !instr.Calls() && instr.Op != ir.Load && instr.Op != ir.Result {
			needed.add(site.Reg)
		}
	}
	return needed
}

// examines reports whether an instruction asks something of an error or a status that is needed.
func (p *plan) examines(site ir.Site, needed bits) bool {
	instr := site.Instr()
	asks := instr.Op == ir.Assert || instr.Calls() && instr.Results > 0 && !site.CanFail() && site.Result(0).Instr().Sort.Tracked()
	return asks && slices.ContainsFunc(instr.Args, func(arg ir.Reg) bool { return needed.has(arg) && p.fn.Instrs[arg].Sort.Decisive() })
}

// mayWrite reports whether a call is given an object that this function made or got from a call, and so may hold.
func (p *plan) mayWrite(call ir.Site, touches bits) bool {
	for i, arg := range call.Instr().Args {
		if touches.has(arg) && call.Arg(i).Instr().Has(ir.Wires) && call.Arg(i).Root().Instr().Op != ir.Param {
			return true
		}
	}
	return false
}
