package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// This file finds the failures that only a programming error can trigger.

// IsDefensive reports whether only a programming error can lead to the failure: its guard tests for nil or for a type,
// and nothing that it reads comes from the request or from a store.
func (f *Failure) IsDefensive() bool {
	for behind := range f.Behind {
		guard := behind.Guard
		checksProgram := guard.Form == Check && guard.OfProgram && !guard.Reads.Has(Request|ByRequest|Metadata|Stored|Call)
		inHelper := behind.At.Call != nil && len(behind.At.Call.Func.Serves) == 0
		switch {
		case behind.IsAbsence():
			return false // nil is how its lookup misses
		case guard.Form == Answer && len(behind.From()) > 0 && len(behind.Sentinels()) == 0:
		case checksProgram && inHelper && behind.At.Call.Succeeds(): // or else the error has been made, and every call fails
		case guard.Form == Check && guard.OfType && inHelper && !guard.Reads.Has(Request|Metadata) && behind.At.Call.Succeeds():
		case behind.How == solve.Failed && rpc.FuncOf(behind.Note).Role == rpc.HardlyFails, behind.isOfEncoder(), behind.isOfConverter(), behind.isRoundTrip(), behind.staysInMemory():
		case inHelper && behind.checksServersArgument() && behind.At.Call.Succeeds():
		case guard.Form == Recovered && len(behind.From()) == 0 && behind.isDeferredByHelper(): // it is ready for any panic
		case guard.Form == Check && admitsBug.MatchString(behind.Message()) && inHelper && behind.At.Call.Succeeds():
		case guard.Form != Answer && guard.OfContext && f.finder.phraseIn(behind.Message()) != Unauthenticated: // an interceptor puts it there
		default:
			return false
		}
	}
	return true
}

// checksServersArgument reports whether a function finds a text empty that the server has made, or has read from a store.
func (f *Failure) checksServersArgument() bool {
	reads := f.Guard.Reads
	if f.Guard.Form != Check || !f.Guard.Empty || f.At.Site.Guard() == nil || reads.Has(Request|Metadata|Call) || reads.Has(Untraced) && !reads.Has(Stored) {
		return false
	}
	fn := f.At.Site.Func
	cond := ir.Site{Func: fn, Reg: f.At.Site.Guard().Tests[0].Cond}
	own := f.finder.reads(part{Site: cond})
	isPassed := func(in input) bool { return in.use == itself && in.param >= fn.Free && (in.param > 0 || !fn.Method) }
	return cond.Arg(0).Instr().Sort == ir.Text && !own.Has(Other) && len(own.inputs) == 1 && isPassed(own.inputs[0])
}

func (f *Failure) isDeferredByHelper() bool {
	outer := f.finder.Func(f.At.Site.Func.Outermost())
	return outer != nil && outer != f.At.Site.Func && !IsEntry(outer) && f.At.Call != nil && f.At.Call.Caller != nil &&
		f.At.Call.Caller.Caller != nil && len(f.At.Call.Caller.Func.Serves) == 0
}

// isOfEncoder reports whether a value can't be marshalled, which is a matter of its type.
func (f *Failure) isOfEncoder() bool {
	for call := f.At.Call; call != nil && len(call.Func.Serves) == 0 && !f.Guard.Reads.Has(Request); call = call.Caller {
		if marshals(call.Func.Name) {
			return true
		}
	}
	return f.How == solve.Failed && (rpc.FuncOf(f.Note).Role == rpc.Encodes || marshals(rpc.LastName(f.Note)) && !f.Guard.Reads.Has(Request))
}

// isOfConverter reports whether a library's function fails on values of the server's own, and is given none of
// the usual ways to the outside world: a receiver, a context, a text, a function, an object or an interface with methods.
func (f *Failure) isOfConverter() bool {
	call, home := f.Site.Instr(), rpc.PackageOf(f.Note)
	if f.How != solve.Failed || call.Op != ir.Call || call.Has(ir.OnReceiver) || len(call.Args) == 0 || rpc.IsStandard(home) || rpc.IsInternals(home) || rpc.FuncOf(f.Note).Role != rpc.NoRole {
		return false
	}
	isWayOut := func(arg ir.Reg) bool {
		return slices.Contains([]ir.Sort{ir.Context, ir.Text, ir.Interface, ir.Function, ir.Object}, f.Site.Func.Instrs[arg].Sort)
	}
	return !f.Guard.Reads.Has(Request|Metadata) && !rpc.IsParserName(rpc.LastName(f.Note)) && !slices.ContainsFunc(call.Args, isWayOut)
}

// isRoundTrip reports whether a library fails to decode what the server has just encoded.
func (f *Failure) isRoundTrip() bool {
	if f.How != solve.Failed || !f.Site.Instr().Calls() || !isCodec(rpc.LastName(f.Note)) {
		return false
	}
	return slices.ContainsFunc(f.Site.Instr().Args, func(arg ir.Reg) bool {
		encoder, _ := ir.Site{Func: f.Site.Func, Reg: arg}.Producer()
		return marshals(rpc.LastName(encoder.Instr().Callee()))
	})
}
