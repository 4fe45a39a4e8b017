package solve

import (
	"slices"

	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// This file covers a library that passes on the errors of a reader or a writer, as io.Copy and a decoder do.
// Those have statuses if the reader is the user's own, around a stream.

// relayed returns the forks in which a call of a statusless function fails with the error of a reader or a writer.
func (r *run) relayed(st *state, c call, key string, described rpc.Func) []fork {
	if !c.returns(is(ir.Error)) {
		return nil
	}
	var sources []ir.Site
	for i := 0; c.at != ir.None && i < len(c.instr.Args); i++ {
		arg := r.site(c.at).Arg(i)
		holdsOne := i == 0 && c.instr.Has(ir.OnReceiver) && (described.Role == rpc.Relays || rpc.LastName(c.instr.Name) == "Decode")
		if holdsOne || isRelay(arg) && (i > 0 || c.instr.Op == ir.Call) {
			sources = append(sources, r.Sources(arg)...)
		}
	}
	found := r.readersIn(sources)
	found.methods = append(found.methods, r.hooks(st, c, key)...)
	return r.relayedFrom(st, c, key, found)
}

// hooks returns the user's methods, such as UnmarshalJSON, that a call may run on its arguments.
func (r *run) hooks(st *state, c call, key string) (methods []string) {
	for _, name := range rpc.HooksOf(key) {
		for _, arg := range c.args {
			given := []*value.Value{arg.val()}
			if list := r.contentOf(st, c.at, arg).val(); list.Is(value.List) {
				given = append(given, list.Parts...)
			}
			for _, v := range given {
				if v == nil || !r.IsOwn(rpc.PackageOf(v.Type)) {
					continue
				}
				if method := r.Method(v.Type, name); method != nil && r.IsOwn(rpc.PackageOf(method.Func)) {
					methods = append(methods, method.Func)
				}
			}
		}
	}
	return methods
}

func isRelay(arg ir.Site) bool { return arg.Instr().Sort == ir.Interface && arg.Instr().Has(ir.Relays) }

func (r *run) relayedFrom(st *state, c call, key string, found readers) (forks []fork) {
	add := func(err *step) {
		if err.val().Fails() && !slices.ContainsFunc(forks, func(f fork) bool { return f.results[len(f.results)-1].val() == r.Pool.Doubted(err.value, true) }) {
			forks = append(forks, r.ending(st, c, r.derive(c.at, r.Pool.Doubted(err.value, true), same, err)))
		}
	}
	if found.unknown {
		add(r.gap(st, c.at, "the reader or writer behind "+rpc.Short(key)))
	}
	for _, method := range found.methods {
		if fn := r.Body(method); fn != nil && fn.Fails() {
			for _, f := range r.callNamed(&state{}, indirect(c.at, fn.Results, make([]*step, fn.Params)...), method) {
				if !f.panics && len(f.results) == len(fn.Results) {
					add(f.results[len(f.results)-1])
				}
			}
		}
	}
	for _, closing := range found.closings {
		for _, seen := range r.observed(closing, focus{at: closing.Reg, operands: 2}, false, nil) {
			if v := seen.values[0]; v.Fails() {
				add(r.step(v, stepKind{at: c.at, how: copied}).link(link{kind: stored, from: seen.outcome}))
			} else if !v.Is(value.Nil) {
				add(r.gap(st, c.at, "the error that a pipe is closed with"))
			}
		}
	}
	return forks
}

// readers is what can give a status to a reader or a writer of a library.
type readers struct {
	// methods are those of types that can reach a status package.
	methods []string
	// closings are the calls that close a pipe with an error.
	closings []ir.Site
	unknown  bool
}

// readersIn looks through the readers and writers of libraries to those that they were made from.
func (s *Solver) readersIn(sources []ir.Site) (found readers) {
	seen := map[ir.Site]bool{}
	for todo := slices.Clone(sources); len(todo) > 0; todo = todo[1:] {
		source := todo[0]
		if seen[source] {
			continue
		}
		seen[source] = true
		maker, _ := source.Producer()
		switch home, fromLibrary := s.libraryOf(source); {
		case source.Instr().Op == ir.Box && s.Statusless(rpc.PackageOf(source.Instr().Name)):
			todo = append(todo, s.Sources(source.Arg(0))...)
		case source.Instr().Op == ir.Box:
			todo = append(todo, s.addReader(&found, source.Instr().Name)...)
		case source.Instr().Op == ir.Const || source.Instr().Op == ir.Alloc || source.Instr().Op == ir.FieldAddr:
		case maker.Instr().Name == rpc.MakePipe:
			found.closings = append(found.closings, s.closingsOf(maker)...)
		case !fromLibrary:
			found.unknown = found.unknown || source.Instr().Sort == ir.Interface
		case maker.Instr().Calls() && !rpc.IsInternals(home):
			for i := range maker.Instr().Args {
				todo = append(todo, s.relaysIn(maker.Arg(i))...)
			}
		}
	}
	return found
}

// relaysIn returns the sources of an argument that is a reader or a writer, or a variadic list of them.
func (s *Solver) relaysIn(arg ir.Site) (sources []ir.Site) {
	if isRelay(arg) {
		return s.Sources(arg)
	}
	if arg.Root().Instr().Has(ir.Variadic) {
		stores, _ := s.Writes(arg, "")
		for _, store := range stores {
			if isRelay(flow.Stored(store)) {
				sources = append(sources, s.Sources(flow.Stored(store))...)
			}
		}
	}
	return sources
}

// addReader returns the sources of the readers and writers that the type embeds.
func (s *Solver) addReader(found *readers, typeKey string) (embedded []ir.Site) {
	for _, name := range rpc.RelayedMethods() {
		switch method := s.Method(typeKey, name); {
		case method == nil || slices.Contains(found.methods, method.Func):
		case method.Func == "":
			embedded = append(embedded, s.FieldSources(method.Through[len(method.Through)-1])...)
		case s.Statusless(rpc.PackageOf(method.Func)):
		case s.Body(method.Func) == nil:
			found.unknown = true
		default:
			found.methods = append(found.methods, method.Func)
		}
	}
	return embedded
}

func (s *Solver) closingsOf(pipe ir.Site) (closings []ir.Site) {
	for _, key := range rpc.PipeClosers() {
		for _, call := range s.Calls(key) {
			mayBe := func(source ir.Site) bool {
				maker, _ := source.Producer()
				return maker == pipe || maker.Instr().Name != rpc.MakePipe
			}
			if !call.Func.Test && slices.ContainsFunc(s.Sources(call.Arg(0)), mayBe) {
				closings = append(closings, call)
			}
		}
	}
	return closings
}
