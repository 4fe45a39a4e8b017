package msgassert

import (
	"cmp"
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file says whether an error has a code that a test could assert.

// hasCode reports whether the error comes from a client's call or from a handler, and not from the test's own side.
func (t tests) hasCode(check inspect.Check) bool {
	source := t.Source(check.Subject)
	// Whoever reads a status's message expects an RPC's error.
	if check.OfStatus && (source.Unknown || source.Proven) || t.callsService(check.Subject) {
		return true
	}
	var handler *ir.Func
	hasStatus, lacksStatus := false, false
	for _, failure := range source.Local {
		served, coded := t.handlerOf(failure), t.isStatus(failure.Value)
		if served == nil && !coded && !failure.Value.Doubt && !check.OfStatus {
			return false
		}
		handler = cmp.Or(handler, served)
		hasStatus, lacksStatus = hasStatus || coded && !failure.Value.Doubt, lacksStatus || !coded
	}
	if handler == nil {
		return source.Proven
	}
	return hasStatus || !lacksStatus || !t.isCodedLater(handler)
}

// callsService recognises a call through a generated server interface, whose implementation only the test knows.
func (t tests) callsService(subject ir.Site) bool {
	call, _ := subject.Producer()
	if call.Instr().Op != ir.Invoke || !slices.ContainsFunc(t.Services, func(service rpc.Service) bool { return service.Interface == call.Instr().Type }) {
		return false
	}
	callees, _ := t.Callees(call)
	return len(callees) == 0
}

func (t tests) isStatus(err *value.Value) bool {
	return err.Find(func(link *value.Value) bool {
		return link.Is(value.Status) || t.Method(link.Type, rpc.StatusMethod) != nil
	}) != nil
}

// handlerOf returns the outermost handler that an error has left by, or nil. A test double counts only
// where the test calls it itself.
func (t tests) handlerOf(failure *solve.Failure) (handler *ir.Func) {
	isHandler := func(fn *ir.Func) bool { return fn != nil && len(fn.Serves) > 0 }
	if call, _ := failure.Exit.Producer(); call.Instr().Op == ir.Call && isHandler(t.Func(call.Instr().Name)) {
		return t.Func(call.Instr().Name)
	}
	for _, origin := range failure.Origins() {
		for call := origin.Call; call != nil; call = call.Caller {
			if isHandler(call.Func) && !call.Func.Test {
				handler = call.Func
			}
		}
	}
	return handler
}

// isCodedLater reports whether a decorator or an interceptor gives a handler's errors their codes, or may.
// A test below that has none to assert.
func (t tests) isCodedLater(handler *ir.Func) bool {
	at := slices.IndexFunc(t.Entries, func(entry *solve.Entry) bool { return entry.Func == handler })
	if at < 0 || len(t.with.Translators) > 0 {
		return len(t.with.Translators) > 0 || !handler.Test && slices.Contains(t.Own, handler)
	}
	entry := t.Entries[at]
	return slices.ContainsFunc(entry.Servers, func(server *solve.Server) bool { return server.Gap != "" }) ||
		slices.ContainsFunc(entry.Failures, func(failure *solve.Failure) bool {
			return slices.ContainsFunc(slices.Concat(failure.Usual...), func(sent solve.Sent) bool { return sent.By != "" && sent.Form != solve.Uncoded })
		})
}
