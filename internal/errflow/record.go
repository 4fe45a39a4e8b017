package errflow

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/catalog"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/rpc"
	"github.com/grpcstatuslint/grpcstatuslint/internal/model/source"
)

// construction is a status, and the value that it was built as, if there is one.
type construction struct {
	origin flow.Origin
	value  ssa.Value
}

type detailsKey struct {
	at   source.Pos
	code catalog.Code
}

func (f *function) noteBuilt(value ssa.Value, o flow.Origin) {
	if o.Has(flow.Placeholder) {
		return
	}
	f.noteDetails(o)
	f.built = append(f.built, construction{o, value})
}

// noteDetails remembers each detail that a status gets on any path: attaching one can fail, and then it goes without.
func (f *function) noteDetails(o flow.Origin) {
	if o.Details != 0 && o.Birth != nil {
		f.unit.details[detailsKey{o.Birth.At.Start, o.Code}] |= o.Details
	}
}

// noteSuccess records a call that builds an error which turns out to be nil.
func (f *function) noteSuccess(call *ssa.Call, origins flow.Set) {
	for _, o := range origins {
		if o.Kind == flow.Nil && o.How != flow.Ordinary && o.Born().Function == f.title() && (o.How != flow.OfNil || len(origins) == 1 && f.convertsNil(call)) {
			f.noteBuilt(call, o)
		}
	}
}

// record describes the user's own package for the policies and the link step.
func (u *unit) record() {
	reached := u.reachedFromEntries()
	for _, f := range u.functions {
		f.evaluateAll()
	}
	for _, f := range u.functions {
		f.recordInspections()
		if f.test {
			continue
		}
		if f.entry != nil {
			u.out.Entries = append(u.out.Entries, f.entries()...)
		}
		serves, isReached := reached[f]
		f.recordConstructions(serves, isReached)
		f.recordSlips(isReached)
		if !f.isDouble() {
			f.recordForLink()
		}
	}
	u.recordInterfaces()
}

// evaluateAll works out each call that may build a status, even one whose result goes nowhere.
func (f *function) evaluateAll() {
	if f.test {
		return
	}
	if f.unit.returnsTracked(f.Signature) {
		f.noteUnbuilt(f.summarize())
	}
	for instr := range f.instructions {
		if call, ok := instr.(*ssa.Call); ok && f.mayBuild(call) {
			f.call(call)
		}
	}
}

// noteUnbuilt records the codes of a mapper that the package never calls. Other packages will build them.
func (f *function) noteUnbuilt(summary *flow.Summary) {
	takesError := slices.ContainsFunc(f.Params, func(p *ssa.Parameter) bool { return f.unit.isError(p.Type()) })
	if !takesError || f.parent != nil || f.Signature.Recv() != nil || len(f.unit.callers[f]) > 0 || len(summary.Results) != 1 {
		return
	}
	for _, o := range summary.Results[0].Origins {
		if o.Kind == flow.Status && o.Bare() && o.How == flow.Ordinary && o.Via == nil {
			f.noteBuilt(nil, o)
		}
	}
}

func (f *function) mayBuild(call *ssa.Call) bool {
	if _, isBuiltin := call.Call.Value.(*ssa.Builtin); isBuiltin || call.Call.IsInvoke() {
		return false
	}
	t := f.targetOf(call)
	if t.Role == rpc.Builds || t.Role == rpc.Keeps || t.Role == rpc.AddsDetails || t.Role == rpc.SetsDetails {
		return true
	}
	return f.unit.tracked(call.Type()) && t.summary(f.unit) != nil
}

// reachedFromEntries maps each function that an entry calls to the one RPC that it serves, or "" if there are several.
func (u *unit) reachedFromEntries() map[*function]string {
	callees := map[*function][]*function{}
	for _, f := range u.functions {
		if f.parent != nil {
			callees[f.parent] = append(callees[f.parent], f)
		}
		for _, call := range u.callers[f] {
			callees[f.owner(call)] = append(callees[f.owner(call)], f)
		}
	}
	reached := map[*function]string{}
	var visit func(f *function, serves string)
	visit = func(f *function, serves string) {
		have, ok := reached[f]
		if ok && (have == serves || have == "" || f.entry != nil) {
			return
		}
		if ok {
			serves = ""
		}
		reached[f] = serves
		for _, callee := range callees[f] {
			if callee.entry == nil {
				visit(callee, serves)
			}
		}
	}
	for _, f := range u.functions {
		switch {
		case f.entry == nil || f.test:
		case len(f.entry.serves) > 0:
			visit(f, f.Name())
		default:
			visit(f, "")
		}
	}
	return reached
}

func (f *function) recordConstructions(serves string, reached bool) {
	type identity struct {
		detailsKey
		how   flow.How
		guard *flow.Guard
	}
	var helpers flow.Set
	if f.summary != nil && len(f.summary.Results) > 0 {
		helpers = f.summary.Results[len(f.summary.Results)-1].Origins.Filter(func(o flow.Origin) bool { return o.Has(flow.Helper) })
	}
	seen := map[identity]bool{}
	// A value in a loop is worked out again once the loop is known, so the last record is the whole one.
	first := len(f.unit.out.Constructions)
	for _, built := range slices.Backward(f.built) {
		o := built.origin
		id := identity{detailsKey{o.Birth.At.Start, o.Code}, o.How, o.Guard}
		if seen[id] {
			continue
		}
		seen[id] = true
		o.Details |= f.unit.details[id.detailsKey]
		if helpers.Any(func(helper flow.Origin) bool { return helper.Birth.At == o.Birth.At }) {
			o.Flags |= flow.Helper
		}
		for _, resolved := range o.Bind(flow.Binding{Reads: f.resolved}) {
			f.unit.out.Constructions = append(f.unit.out.Constructions,
				flow.Construction{Origin: resolved, Serves: serves, Reached: reached, Answered: built.value != nil && f.isBesideResponse(built.value)})
		}
	}
	slices.Reverse(f.unit.out.Constructions[first:])
}

// returnOf returns the statement that returns a value straight away, or nil.
func (f *function) returnOf(v ssa.Value) *ssa.Return {
	instr, ok := v.(ssa.Instruction)
	if !ok {
		return nil
	}
	ret, ok := last(instr.Block()).(*ssa.Return)
	if !ok || len(ret.Results) == 0 || f.subjectOf(f.returned(ret, len(ret.Results)-1)) != f.subjectOf(v) {
		return nil
	}
	return ret
}

func (f *function) isBesideResponse(v ssa.Value) bool {
	ret := f.returnOf(v)
	return ret != nil && f.answers(ret)
}

func (f *function) isBare(ret *ssa.Return) bool {
	statement, ok := f.source().nodes[ret.Pos()].(*ast.ReturnStmt)
	return !ok || len(statement.Results) == 0
}
