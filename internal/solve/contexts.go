package solve

import (
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file models the end of a context.

func (r *run) contextError(st *state, c call, key string, role rpc.Role) (forks []fork) {
	if c.at == ir.None || !HasEnded(r.site(c.at)) {
		alive := st
		if c.at != ir.None && r.site(c.at).IsOnlyVariadicArgument() {
			alive = st.clone()
			alive.doubtUntil = len(r.fn.Blocks) // code that wraps the error without a look has learnt of the end in some other way
		}
		forks = []fork{r.ending(alive, c, r.bare(r.Pool.Nil))}
	}
	for _, sentinel := range []string{rpc.ContextCanceled, rpc.ContextDeadline} {
		forks = append(forks, r.ending(st, c, r.origin(st, c.at, Failed, r.Pool.Sentinel(sentinel), key)))
	}
	if role == rpc.ContextCause {
		forks = append(forks, r.ending(st, c, r.gap(st, c.at, "the cause of a context")))
	}
	return forks
}

// HasEnded reports whether an instruction follows the end of a context: in a case for <-ctx.Done(), after such a
// receive, or below if ctx.Err() != nil.
func HasEnded(site ir.Site) bool {
	for reg := site.Block().Start; reg < site.Reg; reg++ {
		if earlier := (ir.Site{Func: site.Func, Reg: reg}); earlier.Instr().Op == ir.Load && isDone(earlier.Arg(0)) {
			return true
		}
	}
	for index := site.Block().Guard; index > 0; index = site.Func.Guards[index-1].Outer {
		for _, test := range site.Func.Guards[index-1].Tests {
			if _, ended := EndedContext(ir.Site{Func: site.Func, Reg: test.Cond}, test.Holds); ended {
				return true
			}
		}
	}
	return false
}

func isDone(channel ir.Site) bool { return channel.Instr().Callee() == "context.Context.Done" }

// EndedContext returns the context that a condition with this answer has found to have ended.
func EndedContext(cond ir.Site, holds bool) (ir.Site, bool) {
	if channel, ok := cond.SelectedChannel(); ok && holds && isDone(channel) {
		return channel.Arg(0), true
	}
	if cond.ProvesFailure(holds) {
		return ContextOfError(cond.Arg(0))
	}
	return ir.Site{}, false
}

// ContextOfError returns the context whose error a value is, perhaps through library calls that keep nil.
func ContextOfError(err ir.Site) (ir.Site, bool) {
	switch rpc.FuncOf(err.Plain().Instr().Callee()).Role {
	case rpc.ContextErr, rpc.ContextCause:
		return err.Plain().Arg(0), true
	case rpc.Wraps, rpc.Keeps, rpc.FromContext, rpc.Converts:
		return ContextOfError(err.Plain().Arg(0))
	default:
		return ir.Site{}, false
	}
}
