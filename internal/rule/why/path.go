package why

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grpcstatuslint/grpcstatuslint/internal/cause"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/ir"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rule/report"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve"
	"github.com/grpcstatuslint/grpcstatuslint/internal/solve/value"
)

// chain is a failure after those that it answers, the source first. It is empty for an error with no known origin.
type chain []*cause.Failure

func (c chain) last() *cause.Failure { return c[len(c)-1] }

// chains returns a shortest chain from each source of a failure.
func (a asker) chains(failure *solve.Failure) (chains []chain) {
	origins := a.Evidence(failure)
	if len(origins) == 0 {
		return []chain{nil}
	}
	for _, origin := range origins {
		seen := map[ir.Site]bool{origin.Site: true}
		for todo := []chain{{origin}}; len(todo) > 0; todo = todo[1:] {
			before := len(todo)
			for _, from := range todo[0][0].From() {
				if !seen[from.Site] && from.Note != solve.NextNote {
					seen[from.Site], todo = true, append(todo, append(chain{from}, todo[0]...))
				}
			}
			if len(todo) == before {
				chains = append(chains, todo[0])
			}
		}
	}
	return chains
}

// step adds a stop to the path, unless the last is on the same line and it is only a place that is passed.
func (e *Error) step(site ir.Site, note string, always bool) {
	if !site.Valid() || !site.Span().Start.Valid() {
		return
	}
	span := site.Span()
	e.passed = append(e.passed, span)
	if last := len(e.Path) - 1; always || last < 0 || !(Question{At: e.Path[last].At}).Covers(span) {
		e.Path = append(e.Path, report.Step{At: span.Start, Note: note})
	}
}

// follow puts a chain's way into the path.
func (a asker) follow(e *Error, way chain) {
	for i, f := range way {
		for _, declared := range f.Declared() {
			e.passed = append(e.passed, declared.Site.Span())
		}
		if code, _, ok := f.Status(); ok {
			e.had = append(e.had, code)
		}
		if i == 0 {
			e.step(f.Site, a.noteOn(f, false), true)
		}
		if f.Choice != nil {
			e.step(f.Choice.Written(), f.Choice.Site.Func.Name+" chooses the code", false)
		}
		if i > 0 {
			e.step(f.Site, a.noteOn(f, true), true)
		}
		var next *solve.Call
		if i+1 < len(way) {
			next = way[i+1].Call
		}
		e.climb(f, next)
	}
	f := way.last()
	e.decided = []source.Span{f.Site.Span(), f.At.Site.Span(), f.Mapper.Site.Span()}
	if f.Choice != nil {
		e.decided = append(e.decided, f.Choice.Written().Span())
	}
}

func (a asker) noteOn(f *cause.Failure, answers bool) string {
	what, in := a.describe(f), f.Site.Func.Name
	switch {
	case answers && f.InMapper:
		return "the mapper " + f.Function() + " recognises it, and makes it " + what
	case answers && f.IsMapped():
		return "the mapper " + f.Mapper.Site.Func.Name + " has no case for it, and makes it " + what
	case answers:
		return f.Function() + " answers it with " + what
	case f.How == solve.Failed || f.How == solve.Gap:
		return in + " gets " + what
	case f.How == solve.Loaded:
		return in + " fails with " + what
	}
	return in + " makes " + what
}

// climb follows a failure out of its calls, up to the one in which the next failure answers it.
func (e *Error) climb(f *cause.Failure, next *solve.Call) {
	wraps, from := slices.Clone(f.Wraps), f.Site
	for call := f.Call; call != nil; call = call.Caller {
		wrapped := false
		for ; len(wraps) > 0 && isWithin(wraps[len(wraps)-1].Call, call); wraps = wraps[:len(wraps)-1] {
			wrap := wraps[len(wraps)-1].Site
			if wrapped = true; wrap.Valid() {
				e.step(wrap, wrap.Func.Name+" wraps it", false)
			}
		}
		if isWithin(next, call) {
			return
		}
		if mapper, ok := mapperAt(call.Exit); ok && mapper != from && !wrapped {
			e.step(mapper, rpc.Short(mapper.Instr().Name)+" lets it through", false)
		}
		if call.Caller == nil || !call.Site.Valid() {
			return
		}
		e.passed = append(e.passed, call.Exit.Span())
		name := ir.Outermost(call.Func.Key)
		if from = call.Site; from.Instr().Calls() || from.Instr().Op == ir.RunDefers {
			e.step(from, "it comes out of "+rpc.Short(name), false)
		} else {
			e.step(from, from.Func.Name+" reads it from where "+rpc.Short(name)+" stored it", false)
		}
	}
}

// mapperAt returns the call in a return of the shape
//
//	return nil, convert(err)
func mapperAt(exit ir.Site) (ir.Site, bool) {
	if !exit.Valid() || exit.Instr().Op != ir.Return || len(exit.Instr().Args) == 0 {
		return ir.Site{}, false
	}
	call := exit.Returned(len(exit.Instr().Args) - 1).Plain()
	return call, call.Instr().Op == ir.Call && slices.ContainsFunc(call.Instr().Args, func(arg ir.Reg) bool { return call.Func.Instrs[arg].Sort == ir.Error })
}

func isWithin(inner, outer *solve.Call) bool {
	return inner != nil && (inner == outer || isWithin(inner.Caller, outer))
}

// describe names a failure by what it is, and by its words if it has any.
func (a asker) describe(f *cause.Failure) string {
	words := ""
	if message := strings.Join(strings.Fields(f.Message()), " "); message != "" {
		words = " " + strconv.Quote(message)
	}
	code, _, coded := f.Status()
	switch {
	case f.How == solve.Gap && len(f.Sentinels()) > 0:
		return "an error that could not be followed, and may be " + rpc.Short(f.Sentinels()[0])
	case f.How == solve.Gap:
		return "an error that could not be followed"
	case f.Value.Sentinel != "" && f.How == solve.Failed:
		return rpc.Short(f.Value.Sentinel) + " from " + rpc.Short(f.Note)
	case f.How == solve.Loaded && len(f.Wraps) > 0 && f.At.Site == f.Wraps[len(f.Wraps)-1].Site:
		return rpc.Short(f.Note) + ", wrapped in" + cmp.Or(words, " another error")
	case f.How == solve.Loaded && coded:
		return rpc.Short(f.Note) + ", which is " + code.String() + words
	case f.How == solve.Loaded:
		return rpc.Short(f.Note) + words
	case f.How == solve.Failed && coded:
		return code.String() + " from " + rpc.Short(f.Note)
	case f.How == solve.Failed:
		return "an error from " + rpc.Short(f.Note)
	case f.Value.IsNil():
		return "a status with the code OK" + words
	case coded:
		return code.String() + words
	case f.Value.Is(value.Object) || f.Value.Is(value.Const) && f.Value.Type != "":
		return "an error of type " + cmp.Or(rpc.Short(strings.TrimPrefix(f.Value.Type, "*")), "struct") + words
	case f.IsPlain():
		return "a plain error" + words
	}
	return "an error" + words
}
