package okerror

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
)

// checkRecover covers a deferred call that stops a panic and leaves an entry's error alone.
func (c *checker) checkRecover(deferred ir.Site) {
	fn, key := deferred.Func, deferred.Instr().Name
	if !cause.IsEntry(fn) || !fn.Fails() || fn.Recover == 0 {
		return
	}
	if deferred.Instr().Op == ir.CallValue {
		key = deferred.Arg(0).Instr().Name
	}
	callee, ret := c.Func(key), fn.Last(fn.Recover)
	if callee == nil || ret.Instr().Op != ir.Return {
		return
	}
	recovers := slices.IndexFunc(callee.Instrs, func(instr ir.Instr) bool { return instr.Op == ir.Recover })
	result := ret.Arg(len(ret.Instr().Args) - 1)
	if recovers < 0 || result.Instr().Op == ir.Load && c.isSetElsewhere(result.Arg(0), false) || c.mayNotReturn(callee, map[*ir.Func]bool{}) {
		return
	}
	at := ir.Site{Func: callee, Reg: ir.Reg(recovers)}
	if callee.Package != fn.Package {
		at = deferred
	}
	c.findings = append(c.findings, report.Finding{
		Rule: ruleRecoveredPanic, At: at.Span(),
		Message: fn.Name + " recovers from a panic and leaves its error nil, " + c.effectOfNils(fn) + "; set a named result to Internal",
	})
}

// effectOfNils says what clients get when an entry returns no error, and no response if it has one.
func (c *checker) effectOfNils(fn *ir.Func) string {
	family := fn.Role.Family
	if len(fn.Serves) > 0 {
		family = fn.Serves[0].Family
	}
	switch isUnary := len(fn.Results) == 2; {
	case isUnary && family == rpc.ConnectV1:
		return "so the call fails on a nil response"
	case isUnary && len(fn.Serves) > 0 && family == rpc.GRPC && !rpc.SendsNilResponse(c.GRPC):
		return "so the call fails on a nil response, and from grpc 1.62 on clients see success"
	}
	return "so clients see success"
}

// isSetElsewhere reports whether a closure or a callee may write to a variable.
func (c *checker) isSetElsewhere(variable ir.Site, captured bool) bool {
	return slices.ContainsFunc(variable.Uses(), func(use ir.Site) bool {
		switch instr := use.Instr(); instr.Op {
		case ir.Load:
			return false
		case ir.Store:
			return captured || use.Arg(0) != variable
		case ir.Closure:
			closure := c.Func(instr.Name)
			return closure == nil || c.isSetElsewhere(ir.Site{Func: closure, Reg: ir.Reg(slices.Index(instr.Args, variable.Reg))}, true)
		default:
			return true
		}
	})
}

// mayNotReturn reports whether a function can panic again or end the process, as the Fatal and Panic of a logger do.
func (c *checker) mayNotReturn(fn *ir.Func, seen map[*ir.Func]bool) bool {
	seen[fn] = true
	return slices.ContainsFunc(fn.Instrs, func(instr ir.Instr) bool {
		key := instr.Callee()
		if callee := c.Func(key); callee != nil && c.IsOwn(callee.Package) {
			return !seen[callee] && c.mayNotReturn(callee, seen)
		}
		panics := instr.Op == ir.Panic || instr.Op == ir.Compute && instr.Name == "panic"
		return panics || rpc.FuncOf(key).Role == rpc.Exits || rpc.StartsWithAny(rpc.LastName(key), "Fatal", "Panic")
	})
}
