package clientcheck

import (
	"cmp"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
)

// streamMethod returns the name of the method that a call makes on a client's stream, or "".
func streamMethod(call ir.Site) string {
	if instr := call.Instr(); instr.Calls() && instr.Has(ir.OnReceiver) && call.Arg(0).Instr().Side == rpc.ClientSide {
		return rpc.LastName(instr.Name)
	}
	return ""
}

// readsStatus reports whether an instruction is a call that gives the status of a client's stream.
func readsStatus(site ir.Site) bool {
	_, fails := errorOf(site)
	return fails && (rpc.Receives(streamMethod(site)) || streamMethod(site) == "Err")
}

// isPrivate reports whether a function opens the stream of a call, and lets no other code read it.
func (c clients) isPrivate(call ir.Site) bool {
	stream := c.Resolve(call.Arg(0))
	opened, _ := stream.Producer()
	return stream.Func == call.Func && c.IsClientCall(opened) &&
		!slices.ContainsFunc(c.uses(stream), func(use ir.Site) bool {
			return streamMethod(use) == "" || use.Instr().Has(ir.Deferred|ir.Concurrent) && rpc.Receives(streamMethod(use))
		})
}

// closesItself reports whether a function that is handed a stream is the one to read its reply, which only one can.
func closesItself(call ir.Site) bool {
	return slices.ContainsFunc(call.Arg(0).Uses(), func(use ir.Site) bool {
		return strings.HasPrefix(streamMethod(use), "CloseAnd") && !use.Instr().Has(ir.Deferred|ir.Concurrent)
	})
}

// sendEOF judges
//
//	if err := stream.Send(m); err != nil {
//		return err
//	}
func (c clients) sendEOF(call ir.Site) []report.Finding {
	method := streamMethod(call)
	err, fails := errorOf(call)
	if method != "Send" && method != "SendMsg" || !fails || len(c.About(err)) > 0 || !c.isPrivate(call) && !closesItself(call) {
		return nil
	}
	var exits []ir.Site
	reads := false
	complete := c.After(call, c.Pool.Sentinel(rpc.EOF), func(visit solve.Visit) bool {
		if c.returnedError(visit).Fails() {
			exits = append(exits, visit.Site)
		}
		reads = reads || readsStatus(visit.Site)
		return !reads && visit.Site != call
	})
	if !complete || reads || len(exits) == 0 {
		return nil
	}
	return []report.Finding{{
		Rule: ruleSendEOF, At: exits[0].Span(), Origin: rpc.Short(call.Instr().Callee()),
		Message: call.Func.Name + " gives up on the error of " + method + ", which is only io.EOF when the server refuses, so the status is lost; on io.EOF, receive to get it",
	}}
}

// recvError judges a loop that ends alike for io.EOF and for a failure:
//
//	m, err := stream.Recv()
//	if err != nil {
//		break
//	}
func (c clients) recvError(call ir.Site) []report.Finding {
	method := streamMethod(call)
	if method != "Recv" && method != "Receive" || !call.Block().InLoop || len(call.Func.Results) == 0 {
		return nil
	}
	finding := report.Finding{Rule: ruleRecvError, At: call.Span(), Origin: rpc.Short(call.Instr().Callee())}
	finding.Message = call.Func.Name + " takes any error of " + method + " for the end of the stream, so one that fails half way looks complete; "
	if call.Instr().Sort == ir.Bool { // connect keeps the error for Err
		if !c.isPrivate(call) || slices.ContainsFunc(c.uses(c.Resolve(call.Arg(0))), func(use ir.Site) bool { return streamMethod(use) == "Err" }) {
			return nil
		}
		finding.Message += "check Err after the loop"
		return []report.Finding{finding}
	}
	err, fails := errorOf(call)
	if !fails || len(c.uses(call.Result(0))) == 0 { // draining a stream claims nothing about how it ended
		return nil
	}
	test, ok := c.onlyNilTest(err)
	if !ok || !c.succeedsAfter(call) {
		return nil
	}
	finding.At, finding.Message = test.Span(), finding.Message+"stop on io.EOF alone, and return the others"
	return []report.Finding{finding}
}

// onlyNilTest returns the comparison with nil, if that is all that decides what becomes of an error.
// A handler, or a function that returns data, may also print it, which tells its caller nothing.
func (c clients) onlyNilTest(err ir.Site) (test ir.Site, ok bool) {
	for site := range err.Func.Sites {
		instr := site.Instr()
		inList := instr.Op == ir.Store && site.Arg(0).Root().Instr().Has(ir.Variadic)
		if inList || instr.Op == ir.Move || !slices.ContainsFunc(inspect.Operands(site), func(operand ir.Site) bool { return c.Resolve(operand) == err }) {
			continue
		}
		_, fails := errorOf(site)
		isVariadic := instr.Calls() && site.Arg(len(instr.Args)-1).Root().Instr().Has(ir.Variadic)
		prints := isVariadic && (!fails || rpc.StartsWithAny(instr.Name, "fmt.Print", "fmt.Fprint"))
		switch {
		case site.ComparesNil():
			test = cmp.Or(test, site)
		case !prints || len(err.Func.Results) == 1 && len(err.Func.Serves) == 0:
			return ir.Site{}, false
		}
	}
	return test, test.Valid() && len(c.About(err)) == 0
}

// succeedsAfter reports whether a function can report success after a receive has failed, without receiving again.
func (c clients) succeedsAfter(call ir.Site) bool {
	succeeds, again := false, false
	complete := c.After(call, c.status(catalog.Unavailable, call.Arg(0).Instr().Family), func(visit solve.Visit) bool {
		if visit.Instr().Op == ir.Return && c.Passes(visit.Reached()) {
			succeeds = succeeds || c.returnedError(visit).IsNil() || !call.Func.Fails() && call.Func.Results[len(call.Func.Results)-1] != ir.Bool
		}
		again = again || readsStatus(visit.Site)
		return !again
	})
	return complete && succeeds && !again
}
