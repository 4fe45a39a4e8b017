package ir

import "slices"

// Uses returns the instructions that have this one as an operand. It scans the function.
func (s Site) Uses() (uses []Site) {
	for site := range s.Func.Sites {
		if slices.Contains(site.Instr().Args, s.Reg) {
			uses = append(uses, site)
		}
	}
	return uses
}

// IsDropped reports whether nothing reads a value: it has no use, or is only put in a variable that is set again first.
func (s Site) IsDropped() bool {
	for i := range len(s.Func.Instrs) { // most values are read by one of the next few instructions
		use := Site{s.Func, (s.Reg + Reg(i)) % Reg(len(s.Func.Instrs))}
		if slices.Contains(use.Instr().Args, s.Reg) && use.reads(s) {
			return false
		}
	}
	return true
}

func (s Site) reads(operand Site) bool {
	switch s.Instr().Op {
	case Box, Move:
		return !s.IsDropped()
	case Store:
		return s.Arg(0) == operand || !s.isDeadStore()
	default:
		return true
	}
}

// isDeadStore reports whether a local variable is set again, on every path, before anything can read it.
func (s Site) isDeadStore() bool {
	variable := s.Arg(0)
	isImmediate := func(use Site) bool { return !use.Instr().Has(Deferred) }
	escapes := func(use Site) bool {
		if use.Instr().Op == Closure {
			return slices.ContainsFunc(use.Uses(), isImmediate)
		}
		return use.Instr().Op != Load && (use.Instr().Op != Store || use.Arg(0) != variable) && isImmediate(use)
	}
	return variable.Instr().Op == Alloc && variable.Instr().Name == Variable && !slices.ContainsFunc(variable.Uses(), escapes) && len(s.Readers()) == 0
}

// Readers returns the instructions that can see what a store puts in a variable: its uses, and the running of deferred
// calls, up to the next store on each path.
func (s Site) Readers() (readers []Site) {
	seen := map[int]bool{}
	for todo := []Reg{s.Reg + 1}; len(todo) > 0; todo = todo[1:] {
		site := Site{s.Func, todo[0]}
		block := site.Block()
		for ; site.Reg < block.End && (site.Instr().Op != Store || site.Arg(0) != s.Arg(0)); site.Reg++ {
			if site.Instr().Op == RunDefers || slices.Contains(site.Instr().Args, s.Arg(0).Reg) {
				readers = append(readers, site)
			}
		}
		for _, next := range block.Succs {
			if site.Reg == block.End && !seen[next] {
				seen[next], todo = true, append(todo, s.Func.Blocks[next].Start)
			}
		}
	}
	return readers
}

// FieldStores returns the stores to the fields of the struct that the instruction points to.
func (s Site) FieldStores() (stores []Site) {
	for site := range s.Func.Sites {
		if site.Instr().Op == Store && site.Arg(0).Instr().Op == FieldAddr && site.Arg(0).Arg(0) == s {
			stores = append(stores, site)
		}
	}
	return stores
}

// IsOnlyVariadicArgument reports whether nothing is done with a value but to put it among the arguments of variadic
// calls, such as errors.Join or log.Print.
func (s Site) IsOnlyVariadicArgument() bool {
	return !slices.ContainsFunc(s.Uses(), func(use Site) bool {
		if op := use.Instr().Op; op == Move || op == Box {
			return !use.IsOnlyVariadicArgument()
		}
		return use.Instr().Op != Store || !use.Arg(0).Root().Instr().Has(Variadic)
	})
}
