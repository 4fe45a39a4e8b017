package clientcheck

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/inspect"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file says whether a call that ends with some error is made again, with the same arguments.

// repetition is how a call comes to be made again.
type repetition struct {
	proven bool
	// calls lead from that call out to the one in the loop. Attempt has the other calls that each round makes,
	// but for those that only deal with its error.
	calls, attempt []ir.Site
}

// retried follows an error from a call, and out through the callers of its function, to the nearest loop.
func (c clients) retried(call ir.Site, err *value.Value, inner []ir.Site) *repetition {
	if _, fails := errorOf(call); !fails || slices.Contains(inner, call) {
		return nil
	}
	calls, changing := append(slices.Clip(inner), call), c.changingBlocks(call)
	var again bool
	var passed []ir.Site
	var returned []*value.Value
	complete := c.After(call, err, func(visit solve.Visit) bool {
		if out := c.returnedError(visit); out != nil && (out.Fails() || err.IsNil()) && !slices.Contains(returned, out) {
			returned = append(returned, out)
		}
		if changing[call.Func.BlockOf(visit.Reg)] {
			return false
		}
		if visit.Site != call && visit.Instr().Calls() && visit.Block().InLoop {
			passed = append(passed, visit.Site)
		}
		again = again || visit.Site == call && c.Passes(visit.Reached())
		return visit.Site != call
	})
	if again || !complete && call.Block().InLoop { // what is not known must not pass for a choice of codes
		return &repetition{again, calls, slices.DeleteFunc(append(passed, otherCalls(inner)...), inspect.TakesError)}
	}
	for i := 0; !call.Block().InLoop && i < len(returned); i++ {
		for _, caller := range c.attempts(call.Func) {
			if found := c.retried(caller, returned[i], calls); found != nil {
				return found
			}
		}
	}
	return nil
}

// otherCalls returns the calls beside some, in their functions.
func otherCalls(calls []ir.Site) (others []ir.Site) {
	for _, call := range calls {
		for site := range call.Func.Sites {
			if site != call && site.Instr().Calls() {
				others = append(others, site)
			}
		}
	}
	return others
}

// mayBeRetried is the cheap test that comes before retried.
func (c clients) mayBeRetried(call ir.Site, seen map[*ir.Func]bool) bool {
	if call.Block().InLoop || seen[call.Func] {
		return call.Block().InLoop
	}
	seen[call.Func] = true
	return slices.ContainsFunc(c.attempts(call.Func), func(caller ir.Site) bool { return c.mayBeRetried(caller, seen) })
}

// attempts returns the calls that may use a function as one attempt: those in a loop, those of a function value, and
// those in a closure.
func (c clients) attempts(fn *ir.Func) []ir.Site {
	if !fn.Fails() {
		return nil
	}
	if c.Statusless(fn.Package) {
		return c.libraryAttempts(fn)
	}
	for _, closure := range c.Closures(fn.Key) {
		c.readReceivers(closure, map[ir.Site]bool{})
	}
	return slices.DeleteFunc(slices.Clone(c.Callers(fn)), func(call ir.Site) bool {
		return call.Func.Test || !call.Block().InLoop && call.Instr().Op != ir.CallValue && len(c.Closures(call.Func.Key)) == 0
	})
}

// readReceivers brings into view the libraries that a function value is handed to, directly or by the project's wrappers.
func (c clients) readReceivers(function ir.Site, seen map[ir.Site]bool) {
	seen[function] = true
	for call := range function.Func.Sites {
		for i := 0; call.Instr().Op == ir.Call && i < len(call.Instr().Args); i++ {
			if call.Arg(i).Plain() != function {
				continue
			}
			fn := c.Body(call.Instr().Name)
			if param := (ir.Site{Func: fn, Reg: ir.Reg(i)}); fn != nil && c.IsOwn(fn.Package) && i < fn.Params && !seen[param] {
				c.readReceivers(param, seen)
			}
		}
	}
}

// libraryAttempts is attempts for the closure that a retry library puts around the caller's function. The value-flow
// graph does not follow that, so it is matched to the library's loops by its results.
func (c clients) libraryAttempts(closure *ir.Func) (calls []ir.Site) {
	for _, fn := range c.Package(closure.Package).Funcs {
		for site := range fn.Sites {
			if instr := site.Instr(); instr.Op == ir.CallValue && closure.Free > 0 && int(instr.Results) == len(closure.Results) && site.Block().InLoop {
				calls = append(calls, site)
			}
		}
	}
	return calls
}

// changingBlocks returns the blocks that give a call's arguments new values each time that they run.
func (c clients) changingBlocks(call ir.Site) map[int]bool {
	changing := map[int]bool{}
	if !call.Block().InLoop {
		return changing
	}
	change := func(site ir.Site) { changing[call.Func.BlockOf(site.Reg)] = site.Block().InLoop }
	inputs := map[ir.Site]bool{}
	var add func(ir.Site)
	add = func(site ir.Site) {
		instr := site.Instr()
		if inputs[site] || instr.Sort == ir.Context {
			return
		}
		inputs[site] = true
		computed := site == call || instr.Op == ir.Call && rpc.IsPure(rpc.PackageOf(instr.Name))
		if instr.Op == ir.Phi || instr.Op == ir.Next || instr.Op == ir.Load && instr.Name == ir.Channel || instr.Calls() && !computed {
			change(site)
		}
		for i := range instr.Args {
			add(site.Arg(i))
		}
	}
	add(call)
	for count := 0; count != len(inputs); {
		count = len(inputs)
		for store := range call.Func.Sites {
			if op := store.Instr().Op; op != ir.Store && op != ir.Update {
				continue
			}
			switch root := store.Arg(0).Root(); {
			case root.Instr().Has(ir.Literal|ir.Variadic) && root.Block() == store.Block():
				if inputs[root] {
					add(flow.Stored(store))
				}
			case inputs[root] && flow.Stored(store).Instr().Sort != ir.Error, root.Instr().Has(ir.Message): // the request is edited
				change(store)
			}
		}
	}
	return changing
}
