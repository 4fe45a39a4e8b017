package cause

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
)

// This file says what a parameter reads: what the callers pass, or for a handler, what the server does.

// ReadsAt returns what a register reads when its function is reached by a stack of calls, which may be nil.
func (f *Finder) ReadsAt(site ir.Site, call *solve.Call) Reads {
	return f.bind(f.reads(part{Site: site}), site.Func, call)
}

func (f *Finder) bind(l local, fn *ir.Func, call *solve.Call) Reads {
	reads := l.Reads
	for _, in := range l.inputs {
		reads |= in.of(local{Reads: f.given(fn, in, call)}).Reads
	}
	if !reads.Has(Request) {
		reads &^= bounded | Decoded
	}
	return reads
}

type givenKey struct {
	fn *ir.Func
	input
	call *solve.Call
}

// given returns what a parameter is given.
func (f *Finder) given(fn *ir.Func, in input, call *solve.Call) (reads Reads) {
	if in.use = itself; call != nil && (call.Func != fn || call.Caller == nil) {
		call = nil
	}
	key := givenKey{fn, in, call}
	if known, ok := f.givens[key]; ok {
		return known
	}
	f.givens[key] = 0
	defer func() { f.givens[key] = reads }()
	isCalled := call != nil && call.Site.Valid() && call.Site.Instr().Calls()
	isBuiltByCaller := isCalled && len(fn.Serves) > 0 && fn.Instrs[in.param].Has(ir.Message) // one handler may call another
	switch {
	case in.param < fn.Free:
		return f.captured(fn, in, call)
	case fn.Name == "RecvMsg" && in.param == 1 && fn.Instrs[0].Side == rpc.ServerSide: // a wrapped stream looks at what it has received
		return Request
	case IsEntry(fn) && !isBuiltByCaller:
		return ofEntry(fn, in.param)
	case isCalled:
		return f.passed(call.Site, fn, in, call.Caller)
	}
	callers := f.Callers(fn)
	for _, site := range callers {
		reads |= f.passed(site, fn, in, nil)
	}
	switch {
	case len(callers) > 0:
		return reads
	case fn.Instrs[in.param].Has(ir.Request) && (!fn.Exported || fn.Params > 2 && fn.Instrs[fn.Params-1].Sort == ir.List):
		return Request
	}
	return Other | Untraced
}

// passed returns what a call gives for a parameter. A library that is given a function calls it with what it makes
// of its other arguments, as an iterator does.
func (f *Finder) passed(call ir.Site, fn *ir.Func, in input, stack *solve.Call) Reads {
	isCallback := slices.ContainsFunc(call.Instr().Args, func(reg ir.Reg) bool {
		arg := ir.Site{Func: call.Func, Reg: reg}.Plain().Instr()
		return arg.Op == ir.Closure && arg.Name == fn.Key && (call.Instr().Op != ir.CallValue || reg != call.Instr().Args[0])
	})
	var reads local
	if arg, ok := flow.Argument(call, fn, in.param); ok && !isCallback {
		reads = f.argument(call, part{arg, in.field})
	} else if isCallback {
		for i := range call.Instr().Args {
			if arg := call.Arg(i); arg.Plain().Instr().Op != ir.Closure && arg.Instr().Sort != ir.Context {
				reads.add(f.reads(part{Site: arg}))
			}
		}
	} else {
		return f.captured(fn, in, stack)
	}
	return f.bind(reads, call.Func, stack)
}

func (f *Finder) captured(fn *ir.Func, in input, call *solve.Call) (reads Reads) {
	for _, closure := range f.Closures(fn.Key) {
		if in.param >= len(closure.Instr().Args) {
			continue
		}
		maker := call
		for maker != nil && maker.Func != closure.Func {
			maker = maker.Caller
		}
		reads |= f.bind(f.reads(part{closure.Arg(in.param), in.field}), closure.Func, maker)
	}
	return reads
}

// IsEntry reports whether a server calls the function: it is a handler, an interceptor or a callback of one.
func IsEntry(fn *ir.Func) bool { return len(fn.Serves) > 0 || fn.Role.Type != rpc.OtherType }

func ofEntry(fn *ir.Func, param int) Reads {
	switch instr := fn.Instrs[param]; {
	case param == 0 && fn.Method:
		return Other
	case instr.Sort == ir.Context:
		return Call
	case fn.Role.Type == rpc.RecoveryCallback:
		return Panic | Other
	case instr.Side != rpc.NoSide, len(fn.Serves) == 0 && param != fn.Role.Request:
		return Other | Untraced
	}
	return Request
}
