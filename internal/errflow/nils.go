package errflow

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file finds the failures that end as a nil error.

func (f *function) recordNilReturn(ret *ssa.Return) {
	value := f.returned(ret, len(ret.Results)-1)
	neverSet := isNil(value) && f.returnsVariable(ret)
	if _, converts := f.subject(value); converts != nil || f.answers(ret) || !neverSet && !f.provenNil(value, ret) || f.isBare(ret) {
		return
	}
	why := f.reasonAt(placeOf(ret))
	otherFailed := why.Form == flow.Failure && why.explicit && !why.Tests.Any(flow.Test.Recognises)
	refuses := len(ret.Results) > 1 && inBranch(ret.Block()) || why.explicit && (why.Form == flow.Miss || why.Form == flow.Check && f.resolved(why.Reads).OnlyRequest())
	if otherFailed || f.entry != nil && refuses && !neverSet {
		f.slip(flow.NilReturned, ret.Pos(), "", f.failureAt(ret))
	}
}

// returnsVariable reports whether a return statement names a variable as its error.
func (f *function) returnsVariable(ret *ssa.Return) bool {
	statement, ok := f.source().nodes[ret.Pos()].(*ast.ReturnStmt)
	if !ok || len(statement.Results) == 0 {
		return false
	}
	name, _ := statement.Results[len(statement.Results)-1].(*ast.Ident)
	_, isVariable := f.unit.pass.TypesInfo.Uses[name].(*types.Var)
	return isVariable
}

// keepsNil reports whether a call is to a wrapper, or to a mapper of the project's that gives nothing but nil here.
func (f *function) keepsNil(call *ssa.Call) bool {
	results := f.calls[call]
	return f.targetOf(call).Role == rpc.Wraps || f.targetOf(call).Role == rpc.NoRole && len(results) == 1 &&
		results[0].All(func(o flow.Origin) bool { return o.Kind == flow.Nil && o.How == flow.Ordinary }) && f.reasonAt(placeOf(call)).Form == flow.Failure
}

func (f *function) recordNilWrap(call *ssa.Call) {
	isNilError := func(arg ssa.Value) bool { return f.unit.isError(arg.Type()) && f.provenNil(arg, call) }
	if ret := f.returnOf(call); ret != nil && !f.answers(ret) && inBranch(call.Block()) && slices.ContainsFunc(call.Call.Args, isNilError) {
		f.slip(flow.NilWrapped, call.Pos(), rpc.Short(f.targetOf(call).key), f.failureAt(call))
	}
}

// mayAnswer reports whether the function's error has a way out to an entry: every function on it returns an error.
func (f *function) mayAnswer(depth int) bool {
	const maxDepth = 6
	if !f.unit.isCallback(f.Signature) {
		return false
	}
	return f.entry != nil || f.parent != nil || depth == maxDepth ||
		slices.ContainsFunc(f.unit.callers[f], func(call ssa.CallInstruction) bool { return f.owner(call).mayAnswer(depth + 1) })
}

// provenNil reports whether a test has found the error to be nil on every way to an instruction.
func (f *function) provenNil(v ssa.Value, at ssa.Instruction) bool {
	subject := f.subjectOf(v)
	if owner := f.owner(subject); owner != f || isNil(subject) {
		return false
	}
	if c, ok := subject.(*content); ok && f.writersOf(c.cell).escapes {
		return false
	}
	return f.paths(subject, placeOf(at)).All(flow.Path.IsNil)
}

// convertsNil reports whether a call takes its status or code from an error that is proven nil.
func (f *function) convertsNil(call *ssa.Call) bool {
	return slices.ContainsFunc(f.targetOf(call).args, func(arg ssa.Value) bool {
		if inner, ok := f.subjectOf(arg).(*ssa.Call); ok && inner != call && f.unit.sortOf(inner.Type()) == statusSort {
			return f.convertsNil(inner)
		}
		return f.unit.tracked(arg.Type()) && f.provenNil(arg, call)
	}) && inBranch(call.Block())
}

func inBranch(block *ssa.BasicBlock) bool {
	for ; block != nil; block = block.Idom() {
		if isBranchBody(block) {
			return true
		}
	}
	return false
}

// recordRecover finds a deferred function that stops a panic and leaves the entry's error alone.
func (f *function) recordRecover(deferred *ssa.Defer) {
	callee := f.targetOf(deferred).local
	if callee == nil || f.Recover == nil {
		return
	}
	ret, ok := last(f.Recover).(*ssa.Return)
	if !ok {
		return
	}
	if cell := addressOf(ret.Results[len(ret.Results)-1]); cell != nil && (len(f.writersOf(cell).deferred) > 0 || f.writersOf(cell).escapes) {
		return
	}
	var recovers *ssa.Call
	for instr := range callee.instructions {
		if _, panics := instr.(*ssa.Panic); panics {
			return
		}
		if call, ok := instr.(*ssa.Call); ok {
			switch t := callee.targetOf(call); {
			case t.key == "recover":
				recovers = call
			case strings.HasPrefix(t.name(), "Fatal") || strings.HasPrefix(t.name(), "Panic") || t.name() == "Exit":
				return
			}
		}
	}
	if recovers != nil {
		callee.slip(flow.PanicSwallowed, recovers.Pos(), "", flow.Origin{}).Function = f.title()
	}
}
