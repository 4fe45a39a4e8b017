package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file is errgroup and singleflight.

// group executes a call on a group. One that the path keeps to itself holds the error of one of its tasks.
func (r *run) group(st *state, c call, role rpc.Role) (forks []fork) {
	if role == rpc.MakesGroup {
		return only(st, r.newObject(st, c.at, r.site(c.at), r.bare(r.Pool.Nil)))
	}
	group := c.args[0].val()
	kept := group.Is(value.Ref) && len(group.Keys) == 0 && st.content(group.Site) != nil
	switch {
	case role == rpc.AwaitsTasks && !kept:
		return r.sharedTasks(st, c)
	case role == rpc.AwaitsTasks && st.content(group.Site).value.Is(value.Object) && !isError(st.content(group.Site).value):
		return only(st, r.bare(r.Pool.Nil))
	case role == rpc.AwaitsTasks:
		return only(st, st.content(group.Site))
	}
	if kept && r.site(c.at).Block().InLoop { // each of its errors would go through the whole loop
		st, kept = st.clone(), false
		st.share(group)
	}
	if !kept && !r.lends(st, c.args[1:]) { // the error is found when the group is waited for
		return only(st)
	}
	for _, f := range r.callValue(st.clone(), indirect(c.at, []ir.Sort{ir.Error}), c.args[1]) {
		switch failed := !f.panics && len(f.results) > 0 && f.results[0].val().Fails(); {
		case f.panics:
		case failed && kept && f.st.content(group.Site) != nil:
			if earlier := f.st.content(group.Site); isError(earlier.value) {
				forks = append(forks, fork{st: f.st})
			}
			f.st = f.st.clone()
			f.st.put(group.Site, f.results[0])
			fallthrough
		default:
			forks = append(forks, fork{st: f.st})
		}
	}
	return forks
}

// sharedTasks waits for a group that other code can add to. It fails like any task that is started on it.
func (r *run) sharedTasks(st *state, c call) []fork {
	groups := r.Sources(r.site(c.at).Arg(0))
	isMade := func(source ir.Site) bool {
		maker, _ := source.Producer()
		op := maker.Instr().Op
		return op == ir.Alloc || op == ir.FieldAddr || op == ir.Const || rpc.FuncOf(maker.Instr().Callee()).Role == rpc.MakesGroup
	}
	if c.instr.Op != ir.Call || slices.ContainsFunc(groups, func(source ir.Site) bool { return !isMade(source) }) {
		return r.opaque(st, c, "a group of tasks that code out of view can add to")
	}
	forks := only(st, r.bare(r.Pool.Nil))
	for _, key := range rpc.WithRole(rpc.StartsTask) {
		for _, start := range r.callsOn(groups, key) {
			for _, f := range r.callValue(&state{}, indirect(c.at, []ir.Sort{ir.Error}), r.bare(r.shared(start.Arg(1)))) {
				if !f.panics && len(f.results) == 1 && f.results[0].val().Fails() {
					forks = append(forks, fork{st: st, results: f.results})
				}
			}
		}
	}
	return forks
}

// callsOn returns the calls of a method whose receiver may be one of some groups.
func (r *run) callsOn(groups []ir.Site, key string) []ir.Site {
	isOurs := func(source ir.Site) bool {
		return slices.ContainsFunc(groups, func(group ir.Site) bool {
			isNamed := group.Instr().Op == ir.FieldAddr || group.Instr().Op == ir.Global
			return group == source || isNamed && group.Instr().Name == source.Instr().Name
		})
	}
	return slices.DeleteFunc(slices.Clone(r.Calls(key)), func(call ir.Site) bool {
		return call.Func.Test || !slices.ContainsFunc(r.Sources(call.Arg(0)), isOurs)
	})
}

// flight executes singleflight's Do. It runs the call's own task, or else joins one that is under way with the same key.
// Keys are not followed, so the errors of the group's other tasks are in doubt.
func (r *run) flight(st *state, c call, key string) (forks []fork) {
	if c.instr.Op != ir.Call || c.at == ir.None {
		return r.opaque(st, c, rpc.Short(key))
	}
	task := indirect(c.at, []ir.Sort{ir.Any, ir.Error})
	for _, f := range r.callValue(st.clone(), task, c.args[len(c.args)-1]) {
		if forks = append(forks, f); !f.panics && len(f.results) == 2 {
			forks = append(forks, fork{st: st, results: []*step{nil, r.freeze(f.st, c.at, f.results[1])}})
		}
	}
	for _, other := range r.callsOn(r.Sources(r.site(c.at).Arg(0)), key) {
		if other == r.site(c.at) {
			continue
		}
		for _, f := range r.callValue(&state{}, task, r.bare(r.shared(other.Arg(len(other.Instr().Args)-1)))) {
			if !f.panics && len(f.results) == 2 && f.results[1].val().Fails() {
				err := r.freeze(f.st, c.at, f.results[1])
				forks = append(forks, fork{st: st, results: []*step{nil, r.derive(c.at, r.Pool.Doubted(err.value, true), same, err)}})
			}
		}
	}
	return forks
}
