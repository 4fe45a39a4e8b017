package solve

import (
	"maps"
	"slices"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
)

// This file covers a statusless library that is given a function in one call and returns its error from another, as a
// pool of workers or a loading cache does.

// keptCallbacks returns the operands that give a library the functions whose errors one of its methods may return.
// Those in the calling function are taken to be all, if there are any.
func (r *run) keptCallbacks(c call, key string) []ir.Site {
	if !c.instr.Has(ir.OnReceiver) || !c.returns(is(ir.Error)) || r.takes(c, ir.Function) || !r.seeksErrors() {
		return nil
	}
	return r.nearest(slices.Concat(r.keptFuncs()[rpc.PackageOf(key)], r.keptFuncs()[receiverOf(key)]))
}

// keptBy is keptCallbacks for an error that a library delivers in a field.
func (r *run) keptBy(home string) (all []ir.Site) {
	if !r.seeksErrors() {
		return nil
	}
	kept := r.keptFuncs()
	for _, keeper := range slices.Sorted(maps.Keys(kept)) {
		if keeper == home || rpc.PackageOf(keeper) == home {
			all = append(all, kept[keeper]...)
		}
	}
	return r.nearest(all)
}

func (r *run) nearest(all []ir.Site) []ir.Site {
	if near := slices.DeleteFunc(slices.Clone(all), func(given ir.Site) bool { return given.Func != r.fn }); len(near) > 0 {
		return near
	}
	return all
}

func receiverOf(method string) string { return strings.TrimSuffix(method, "."+rpc.LastName(method)) }

// keptFuncs lists them by the type whose method is given them, or by the package of the constructor that is.
func (s *Solver) keptFuncs() map[string][]ir.Site {
	if s.memo.kept != nil {
		return s.memo.kept
	}
	kept := map[string][]ir.Site{}
	for _, fn := range s.Own {
		for site := range fn.Sites {
			call := site.Instr()
			if fn.Test || call.Op != ir.Call {
				continue
			}
			for i := range call.Args {
				if site.Arg(i).Instr().Sort == ir.Function && s.mayKeep(site) && len(s.failingFuncs(site.Arg(i))) > 0 {
					kept[receiverOf(call.Name)] = append(kept[receiverOf(call.Name)], site.Arg(i))
				}
			}
		}
	}
	s.memo.kept = kept
	return kept
}

// mayKeep leaves out the standard library and the clients of databases, whose callbacks end with the call, and any
// call that can return the error itself.
func (s *Solver) mayKeep(call ir.Site) bool {
	home := rpc.PackageOf(call.Instr().Name)
	if s.IsOwn(home) || !s.Statusless(home) || rpc.IsStandard(home) || rpc.IsInternals(home) {
		return false
	}
	if call.Instr().Has(ir.OnReceiver) {
		return !call.CanFail()
	}
	return rpc.StartsWithAny(rpc.LastName(call.Instr().Name), "New", "Must")
}

// failingLike returns the forks in which a call fails with the error of one of some functions. It may not be that one's.
func (r *run) failingLike(st *state, c call, given []ir.Site) (forks []fork) {
	for _, operand := range given {
		for _, callback := range r.failingFuncs(operand) {
			for _, f := range r.callOnce(&state{}, c, callback, nil) {
				if last := len(f.results) - 1; last >= 0 && f.results[last].val().Fails() {
					forks = append(forks, r.ending(st, c, r.derive(c.at, r.Pool.Doubted(f.results[last].value, true), same, f.results[last])))
				}
			}
		}
	}
	return forks
}
