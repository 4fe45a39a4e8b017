package errflow

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file follows what a value reads across calls: out of results, and into parameters.

func (f *function) callReads(call *ssa.Call, index int) (flow.Reads, []ssa.Value) {
	t := f.targetOf(call)
	var reads flow.Reads
	if len(t.args) > 1 {
		reads = secretKey(t.args[len(t.args)-1])
	} else if name, isGetter := strings.CutPrefix(t.name(), "Get"); isGetter {
		reads = secretIf(name)
	}
	if side := f.streamSide(t); side == rpc.ServerSide && t.name() == "Context" {
		return from(flow.Call), nil
	} else if side == rpc.ServerSide && rpc.Receives(t.name()) {
		return from(flow.Request), nil
	}
	switch summary := f.importedSummary(t); {
	case t.local == nil && summary == nil && takesContext(t) && rpc.IsContext(resultType(call, index)) && rpc.KeepsContext(t.name()):
		return flow.Reads{}, []ssa.Value{t.args[slices.IndexFunc(t.args, isContext)]}
	case t.receiver() != nil && t.Role == rpc.NoRole && takesContext(t) && !isBasic(resultType(call, index), types.IsBoolean) && !f.unit.isError(resultType(call, index)):
		// A method with a context goes somewhere for its answer, whatever its body looks like from here.
	case t.key == "recover":
		return from(flow.Panic | flow.Other), nil
	case t.Role == rpc.ReadsStack:
		return from(flow.Stack | flow.Other), nil
	case t.Role == rpc.ReadsMetadata:
		return reads.Union(from(flow.Metadata)), nil
	case t.Role == rpc.ReadsCredentials:
		return from(flow.Metadata | flow.Secret | flow.Credential), nil
	case t.key == "len":
		return f.readsOf(t.args[0]).Without(flow.Secret), nil
	case t.local != nil:
		return f.bindReads(t.local.resultReads(index), t, call), nil
	case summary != nil && index < len(summary.Results):
		return f.bindReads(summary.Results[index].Reads, t, call), nil
	case f.isPure(t):
		if t.Role != rpc.NoRole || rpc.IsPure(t.path()) || t.receiver() != nil || t.object == nil {
			return reads, t.args
		}
		// What a function of our own makes of a secret is no longer one.
		for _, arg := range t.args {
			reads = reads.Union(f.readsOf(arg).Without(flow.Secret))
		}
		return reads, nil
	}
	reads = f.inputReads(t).LookedUp()
	if takesContext(t) {
		if rpc.Fetches(t.name()) && t.receiver() != nil {
			reads.Sources |= flow.Stored
		} else {
			reads.Sources |= flow.Untraced // a context carries the caller's values
		}
	}
	if t.receiver() != nil { // a row or a reply keeps the key of its query
		held := f.readsOf(t.receiver())
		reads.Keys, reads.Sources = reads.Keys|held.Keys, reads.Sources|held.Sources&flow.ByRequest
	}
	return reads, nil
}

func (f *function) streamSide(t target) rpc.Side {
	if t.receiver() == nil || t.name() != "Context" && !rpc.Receives(t.name()) {
		return rpc.NoSide
	}
	side, _ := rpc.StreamOf(t.receiver().Type())
	return side
}

// isPure guesses, for a function whose body is out of sight, whether its results depend on its arguments alone.
func (f *function) isPure(t target) bool {
	switch {
	case t.object == nil:
		return t.dynamic == nil // a builtin, or a library's function under another name
	case t.Role == rpc.Parses || t.Role == rpc.Validates || t.Role == rpc.Computes || rpc.IsPure(t.path()):
		return true
	case len(t.args) == 0 || rpc.IsInternals(t.path()) || takesContext(t):
		return false
	case rpc.IsStandard(t.path()):
		return t.receiver() != nil && (t.path() == "time" || t.path() == "net") || t.path() == "math" || t.key == "net.ParseIP" || t.key == "time.Unix"
	}
	// What can fail for any reason but its input has looked at something else.
	return (!t.invoke || len(t.args) == 1) && (!f.unit.isCallback(t.object.Signature()) || rpc.JudgesInput(t.name()))
}

// inputReads returns what a call's inputs read. Its context and the variables that it fills in are none.
func (f *function) inputReads(t target) flow.Reads {
	var reads flow.Reads
	for i, arg := range t.args {
		isReceiver := i == 0 && t.receiver() != nil
		_, isOutput := operandOf(arg).(*ssa.Alloc)
		switch {
		case isContext(arg), i > 0 && t.Role == rpc.Writes:
		case isReceiver && len(t.args) > 1 && (t.Role == rpc.Validates || t.Role == rpc.Parses && t.name() == "Unmarshal" || t.name() == "Validate" && !takesContext(t)):
		case t.Role == rpc.Parses && (isOutput || i > 0 && i == len(t.args)-1 && strings.HasPrefix(t.name(), "Unmarshal") && t.receiver() == nil):
		case isReceiver && isOutput && strings.HasPrefix(t.name(), "Unmarshal"):
		default:
			reads = reads.Union(f.readsOf(arg))
		}
	}
	return reads
}

func (f *function) bindReads(reads flow.Reads, t target, when ssa.Instruction) flow.Reads {
	return reads.Bind(t.base(), func(index int) flow.Reads {
		if index >= len(t.args) {
			return from(flow.Other | flow.Untraced)
		}
		return f.readsOf(t.args[index]).Union(f.amendments(t.args[index], when))
	})
}

// amendments returns what the function has put into a message's fields before it hands the message on.
func (f *function) amendments(message ssa.Value, when ssa.Instruction) flow.Reads {
	var reads flow.Reads
	if !rpc.IsMessage(message.Type()) {
		return reads
	}
	for _, store := range f.assignments().byStruct[f.sameField(f.value(message))] {
		if store.Pos() < when.Pos() {
			reads = reads.Union(f.readsOf(store.Val))
		}
	}
	return reads
}

// resultReads returns what a result is computed from. A flag or an error also depends on the function's conditions.
func (f *function) resultReads(index int) flow.Reads {
	if known, ok := f.reads.results[index]; ok || index >= f.Signature.Results().Len() {
		return known
	}
	memo(&f.reads.results, index, flow.Reads{})
	var reads flow.Reads
	constant := true
	for _, ret := range f.returns() {
		_, isConstant := f.value(ret.Results[index]).(*ssa.Const)
		reads, constant = reads.Union(f.readsOf(ret.Results[index])), constant && isConstant
	}
	if t := f.Signature.Results().At(index).Type(); constant || isBasic(t, types.IsBoolean) || f.unit.isError(t) {
		for _, block := range f.Blocks {
			if branch, ok := last(block).(*ssa.If); ok {
				reads = reads.Union(f.readsOf(branch.Cond).Without(flow.Secret))
			}
		}
	}
	return memo(&f.reads.results, index, reads)
}

// resolved replaces parameters with what the package's callers pass, so that a helper can be judged where it stands.
func (f *function) resolved(reads flow.Reads) flow.Reads { return reads.Bind(0, f.paramReads) }

func (f *function) paramReads(index int) flow.Reads {
	if index < f.base {
		return f.parent.paramReads(index)
	}
	if index -= f.base; index >= len(f.Params) {
		return from(flow.Other | flow.Untraced)
	}
	if known, ok := f.reads.params[index]; ok {
		return known
	}
	memo(&f.reads.params, index, flow.Reads{})
	var reads flow.Reads
	callers := f.unit.callers[f]
	switch t := f.Params[index].Type(); {
	case f.entry != nil:
		reads = f.entry.reads(f, index)
	case len(callers) > 0:
		for _, call := range callers {
			if caller := f.owner(call); index < len(call.Common().Args) {
				reads = reads.Union(caller.resolved(caller.readsOf(call.Common().Args[index])))
			}
		}
	case f.Object() != nil && f.unit.isRequestType(t) && (!f.Object().Exported() || rpc.IsClientCall(f.Signature)):
		reads = from(flow.Request)
	default:
		reads = from(flow.Other | flow.Untraced)
	}
	return memo(&f.reads.params, index, reads)
}

func (u *unit) isRequestType(t types.Type) bool {
	return strings.HasSuffix(rpc.NameOf(t), "Request") && rpc.IsMessage(t)
}
