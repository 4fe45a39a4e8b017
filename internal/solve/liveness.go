package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
)

// This file says which registers a path still needs. Paths that differ only in the others go on as one.

// regSet is a sorted set of registers. Few are live at once, however long their function is.
type regSet []ir.Reg

func (s regSet) has(reg ir.Reg) bool {
	_, found := slices.BinarySearch(s, reg)
	return found
}

func (s *regSet) add(regs ...ir.Reg) {
	for _, reg := range regs {
		if at, found := slices.BinarySearch(*s, reg); !found {
			*s = slices.Insert(*s, at, reg)
		}
	}
}

func (s *regSet) remove(reg ir.Reg) {
	if at, found := slices.BinarySearch(*s, reg); found {
		*s = slices.Delete(*s, at, at+1)
	}
}

func (p *plan) findLiveness() {
	blocks := p.fn.Blocks
	liveIn := make([]regSet, len(blocks))
	for changed := true; changed; {
		changed = false
		for i, block := range slices.Backward(blocks) {
			for _, next := range block.Succs {
				p.liveOut[i].add(liveIn[next]...)
				for reg := blocks[next].Start; p.fn.Instrs[reg].Op == ir.Phi; reg++ {
					p.use(&p.liveOut[i], p.fn.Instrs[reg].Args[slices.Index(blocks[next].Preds, i)])
				}
			}
			if live := p.liveBefore(block.Start, i); !slices.Equal(live, liveIn[i]) {
				liveIn[i], changed = live, changed || block.InLoop
			}
		}
	}
}

// use leaves out constants, which no path holds.
func (p *plan) use(live *regSet, regs ...ir.Reg) {
	for _, reg := range regs {
		if reg < p.firstLeaf() {
			live.add(reg)
		}
	}
}

func (p *plan) liveBefore(at ir.Reg, index int) regSet {
	live, block := append(make(regSet, 0, len(p.liveOut[index])+4), p.liveOut[index]...), p.fn.Blocks[index]
	if block.Tested != ir.None && p.givesErrors {
		p.use(&live, block.Tested)
	}
	for reg := block.End - 1; reg >= at; reg-- {
		instr := &p.fn.Instrs[reg]
		if live.remove(reg); instr.Op == ir.Phi || instr.Op == ir.Result {
			continue
		}
		if p.use(&live, instr.Args...); instr.Op == ir.Store {
			p.use(&live, ir.Site{Func: p.fn, Reg: instr.Args[0]}.Root().Reg)
		}
	}
	return live
}

// live returns the registers that are needed from an instruction on, and never nil. A deferred call needs its own to the end.
func (p *plan) live(at ir.Reg) regSet {
	live := p.liveAt[at]
	if live != nil {
		return live
	}
	live = p.liveBefore(at, p.fn.BlockOf(at))
	for _, deferred := range p.defers {
		live.add(deferred)
		p.use(&live, p.fn.Instrs[deferred].Args...)
	}
	if p.fn.Recover > 0 {
		live.add(p.liveBefore(p.fn.Blocks[p.fn.Recover].Start, p.fn.Recover)...)
	}
	p.liveAt[at] = live
	return live
}
