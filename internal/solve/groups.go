package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file is errgroup.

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
	isOurs := func(source ir.Site) bool {
		return slices.ContainsFunc(groups, func(group ir.Site) bool {
			return group == source || group.Instr().Op == ir.FieldAddr && group.Instr().Name == source.Instr().Name
		})
	}
	forks := only(st, r.bare(r.Pool.Nil))
	for _, key := range rpc.WithRole(rpc.StartsTask) {
		for _, start := range r.Calls(key) {
			if start.Func.Test || !slices.ContainsFunc(r.Sources(start.Arg(0)), isOurs) {
				continue
			}
			for _, f := range r.callValue(&state{}, indirect(c.at, []ir.Sort{ir.Error}), r.bare(r.shared(start.Arg(1)))) {
				if !f.panics && len(f.results) == 1 && f.results[0].val().Fails() {
					forks = append(forks, fork{st: st, results: f.results})
				}
			}
		}
	}
	return forks
}
