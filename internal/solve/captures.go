package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file tells the variables that a closure only reads. It gets their values, so the path keeps the variables to
// itself wherever the closure goes.

// captured returns what a closure gets for one of its variables. A loop that nests closures goes on with addresses,
// of which there are only so many.
func (r *run) captured(st *state, closure ir.Site, index int, variable *step) *step {
	const small, deep = 256, 16
	content := r.contentOf(st, closure.Reg, variable)
	if fits := content.val().Size() < small && content.val().Height() < deep; fits && variable.val().Is(value.Ref) && r.isFinal(closure.Arg(index), closure) {
		return r.cell(closure.Reg, content)
	}
	return variable
}

// isFinal reports whether nothing writes to a variable once a closure has captured it.
func (s *Solver) isFinal(variable, closure ir.Site) bool {
	if variable.Instr().Op != ir.Alloc || variable.Instr().Name != ir.Variable {
		return false
	}
	stores, ok := s.memo.assignments[variable]
	if !ok {
		stores = s.assignmentsOf(variable)
		s.memo.assignments[variable] = stores
	}
	return !slices.ContainsFunc(stores, func(store ir.Site) bool {
		return store.Instr().Op != ir.Store || store.Func != closure.Func || store.Reg > closure.Reg || store.Block().InLoop && !variable.Block().InLoop
	})
}

// assignmentsOf returns the uses of a variable's address that may write to it, in closures too.
func (s *Solver) assignmentsOf(variable ir.Site) (uses []ir.Site) {
	for _, use := range variable.Uses() {
		switch instr := use.Instr(); {
		case instr.Op == ir.Load:
		case instr.Op == ir.Closure && s.Func(instr.Name) != nil && s.Func(instr.Name).Free == len(instr.Args) && s.Func(instr.Name).Unmodelled == "":
			uses = append(uses, s.assignmentsOf(ir.Site{Func: s.Func(instr.Name), Reg: ir.Reg(slices.Index(instr.Args, variable.Reg))})...)
		case instr.Op == ir.Store && use.Arg(1) == variable: // its address is kept
			uses = append(uses, variable)
		default:
			uses = append(uses, use)
		}
	}
	return uses
}
