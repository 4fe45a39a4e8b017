package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// checkDropped covers a call that only builds a status, whose result nothing reads.
func (c *checker) checkDropped(call ir.Site) {
	instr := call.Instr()
	isStatus := instr.Results == 1 && (instr.Sort == ir.Error || instr.Sort == ir.Status || instr.Sort == ir.Fault)
	isDefault := instr.Has(ir.Assigned) && !inBranch(call)
	if !isStatus || isDefault || instr.Has(ir.Concurrent) || !c.onlyBuilds(call) || !call.IsDropped() {
		return
	}
	code := catalog.OK
	for _, held := range c.ValuesAt(ir.Site{Func: call.Func, Reg: call.Reg + 1}, call.Reg) {
		origins := c.Proven(c.Evidence(held))
		if len(origins) == 0 {
			return
		}
		built, _, known := origins[0].Status()
		if !known || origins[0].At.Site.Func != call.Func {
			return
		}
		code = built
	}
	switch {
	case code == catalog.OK:
	case instr.Has(ir.Assigned):
		c.report(ruleDroppedStatus, call, "", "assigns a status with "+code.String()+" that nothing reads, so clients never see the failure; return it")
	default:
		c.report(ruleDroppedStatus, call, "", "builds a status with "+code.String()+" and drops it, so clients never see the failure; return it")
	}
}

// onlyBuilds reports whether a call may have no point but the status that it returns.
// A helper that is given a stream or a callback may send it, and a method may keep it.
func (c *checker) onlyBuilds(call ir.Site) bool {
	switch rpc.FuncOf(call.Instr().Name).Role {
	case rpc.Builds:
		return true
	case rpc.Keeps:
		return call.Instr().Sort == ir.Error && call.Arg(0).Instr().Op == ir.Call && len(call.Arg(0).Uses()) == 1
	case rpc.NoRole:
	default:
		return false
	}
	helper := c.Func(call.Instr().Name)
	isCode := func(arg ir.Site) bool { return arg.Instr().Sort == ir.Code }
	canSend := func(arg ir.Site) bool { return arg.Instr().Side != rpc.NoSide || arg.Instr().Sort == ir.Function }
	if helper == nil || slices.ContainsFunc(operands(call), canSend) {
		return false
	}
	mayKeep := helper.Method && (len(helper.Blocks) == 0 || !(ir.Site{Func: helper}).IsDropped()) // it uses its receiver
	return slices.ContainsFunc(operands(call), isCode) ||
		!mayKeep && slices.ContainsFunc(helper.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Const && instr.Sort == ir.Code })
}
