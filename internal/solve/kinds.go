package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file finds the branches on an error's kind that the solver can't decide. The program can, and always takes
// the same way for the same error, so both ways are in doubt:
//
//	switch strings.TrimPrefix(e.Reason, "order.") {

// asksKind reports whether a condition is worked out from what kind an error is.
func (r *run) asksKind(st *state, cond ir.Site) bool {
	source, known := r.code.kinds[cond.Reg]
	if !known {
		source = r.kindBehind(cond, false, map[ir.Reg]bool{})
		r.code.kinds[cond.Reg] = source
	}
	isDefinite := func(v *value.Value) bool {
		return v.Find(func(link *value.Value) bool { return link.Is(value.Object) && isError(link) && !link.Open }) != nil
	}
	switch {
	case !source.Valid():
		return false
	case source.Instr().Op == ir.Param:
		return int(source.Reg) < len(r.args) && r.args[source.Reg].Is(value.Const)
	case source.Instr().Calls():
		return true
	}
	return slices.ContainsFunc(r.args, isDefinite) || slices.ContainsFunc(st.regs, func(s slot) bool { return isDefinite(s.step.value) })
}

// kindBehind returns the operand that a value is worked out from, if there is one of these: a field of an error, a
// parameter of a function that picks a code, or a call of the user's that takes something out of an error.
// Whether a field is empty says nothing of its kind, since that is asked of messages and details.
func (r *run) kindBehind(site ir.Site, onlyEmptiness bool, seen map[ir.Reg]bool) ir.Site {
	site, _ = site.Producer()
	instr := site.Instr()
	if seen[site.Reg] {
		return ir.Site{}
	}
	seen[site.Reg] = true
	switch {
	case instr.Op == ir.Compare:
		onlyEmptiness = site.Arg(1).IsBlank() && site.Arg(0).Instr().Op != ir.Compute
	case instr.Op == ir.Param && instr.Sort.Scalar() && slices.Contains(r.fn.Results, ir.Code) && !onlyEmptiness,
		(instr.Op == ir.FieldAddr || instr.Op == ir.Field) && site.Arg(0).Instr().Sort == ir.Fault && !onlyEmptiness && !r.Statusless(rpc.PackageOf(instr.Name)),
		instr.Op == ir.Call && r.takesOutOfError(site):
		return site
	case instr.Calls() && !rpc.IsPure(rpc.PackageOf(instr.Callee())), instr.Sort.Decisive() && instr.Op != ir.Lookup, instr.Op == ir.Phi:
		return ir.Site{}
	}
	for i := range instr.Args {
		if found := r.kindBehind(site.Arg(i), onlyEmptiness, seen); found.Valid() {
			return found
		}
	}
	return ir.Site{}
}

// takesOutOfError reports whether a call of the user's is given only an error, and returns a list that is not followed.
func (r *run) takesOutOfError(call ir.Site) bool {
	instr := call.Instr()
	return r.IsOwn(rpc.PackageOf(instr.Name)) && len(instr.Args) == 1 && call.Arg(0).Instr().Sort == ir.Error && (instr.Sort == ir.Data || instr.Sort == ir.List) && instr.Results == 1
}
