package why

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file covers the lines that only look at an error or hand it on, of which its path has no record.

// use is a register that holds an error when control reaches an instruction.
type use struct {
	at  ir.Site
	reg ir.Reg
}

func (a asker) usesOnLine() (uses []use) {
	isError := func(site ir.Site) bool { return site.Instr().Sort == ir.Error || site.Instr().Sort == ir.Status }
	for _, fn := range a.Own {
		if fn.At.File != a.At.File || fn.Unmodelled != "" {
			continue
		}
		for site := range fn.Sites {
			instr := site.Instr()
			if instr.At.Line == 0 || !a.Covers(source.Span{Start: site.Span().Start}) {
				continue
			}
			for i, reg := range instr.Args {
				// The sentinel that an error is compared with is not itself there.
				if isError(site.Arg(i)) && (site.Arg(i).Global() == "" || instr.Op == ir.Return) {
					uses = append(uses, use{site, reg})
				}
			}
			for reg := site.Reg; instr.Calls() && reg+1 < site.Block().End; reg++ {
				result := ir.Site{Func: fn, Reg: reg}
				if producer, _ := result.Producer(); producer == site && isError(result) {
					uses = append(uses, use{ir.Site{Func: fn, Reg: reg + 1}, reg})
				}
			}
		}
	}
	return uses
}

// passesLine reports whether the line is in an interceptor, and sees the error that it is given.
func (a asker) passesLine(hop solve.Hop) bool {
	return hop.Func != nil && hop.Func.Role.Type != rpc.OtherType && slices.ContainsFunc(a.uses, func(u use) bool {
		return u.at.Func == hop.Func && slices.ContainsFunc(hop.Given, func(err *value.Value) bool { return a.Brings(err, ir.None, u.at, u.reg) })
	})
}

// sighting is the origin of an error, and a function that is seen to hold it.
type sighting struct {
	origin ir.Site
	in     *ir.Func
}

// held explains the errors that the line's variables can hold: as the handlers send them, or else by themselves.
func (a asker) held() []Subject {
	var funcs []*ir.Func
	failures, here, sent := map[*ir.Func][]*solve.Failure{}, map[sighting]bool{}, map[ir.Site]bool{}
	for _, u := range a.uses {
		for _, failure := range a.valuesOf(u, map[use][]*solve.Failure{}) {
			fn := failure.Exit.Func
			if failures[fn] = append(failures[fn], failure); !slices.Contains(funcs, fn) {
				funcs = append(funcs, fn)
			}
			for _, origin := range a.Evidence(failure) {
				here[sighting{origin.Site, fn}] = true
			}
		}
	}
	subjects := a.among(func(_ *Error, way chain) bool {
		at := slices.IndexFunc(way, func(f *cause.Failure) bool {
			for call := f.Call; call != nil; call = call.Caller {
				if here[sighting{f.Site, call.Func}] {
					return true
				}
			}
			return false
		})
		if at >= 0 {
			sent[way[at].Site] = true
		}
		return at >= 0
	})
	for _, fn := range funcs {
		if rest := a.subject(nil, fn, failures[fn], func(_ *Error, way chain) bool { return len(way) > 0 && !sent[way.last().Site] }); len(rest.Errors) > 0 {
			subjects = append(subjects, rest)
		}
	}
	return subjects
}

// valuesOf returns what a use can be. For a parameter, that is what the callers pass and the tests on the way let by.
func (a asker) valuesOf(u use, known map[use][]*solve.Failure) (failures []*solve.Failure) {
	if failures, ok := known[u]; ok || u.at.Func.Unmodelled != "" {
		return failures
	}
	known[u] = nil // recursion brings nothing of its own
	callers := slices.DeleteFunc(slices.Clone(a.Callers(u.at.Func)), func(call ir.Site) bool { return call.Func.Test })
	for _, failure := range a.ValuesAt(u.at, u.reg) {
		origins := failure.Origins()
		isParam := len(origins) == 1 && origins[0].Site.Func == u.at.Func && origins[0].Site.Instr().Op == ir.Param
		if !isParam || len(callers) == 0 {
			failures = append(failures, failure)
			continue
		}
		param := origins[0].Site.Reg
		for _, call := range callers {
			arg, ok := flow.Argument(call, u.at.Func, int(param))
			if !ok || arg.Func != call.Func {
				continue
			}
			for _, handed := range a.valuesOf(use{call, arg.Reg}, known) {
				if a.Brings(handed.Value, param, u.at, u.reg) && !slices.Contains(failures, handed) {
					failures = append(failures, handed)
				}
			}
		}
	}
	known[u] = failures
	return failures
}
