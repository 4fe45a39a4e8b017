package errflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/grpcstatuslint/grpcstatuslint/internal/flow"
	"github.com/grpcstatuslint/grpcstatuslint/internal/rpc"
)

func (f *function) slip(kind flow.SlipKind, pos token.Pos, name string, o flow.Origin) *flow.Slip {
	o.Flags &^= flow.Conditional
	slips := &f.unit.out.Slips
	*slips = append(*slips, flow.Slip{Kind: kind, At: f.span(pos), Function: f.title(), Name: name, Origin: o.Bind(flow.Binding{Reads: f.resolved})[0]})
	return &(*slips)[len(*slips)-1]
}

// failureAt describes what went wrong at an instruction.
func (f *function) failureAt(instr ssa.Instruction) flow.Origin {
	o, _ := f.born(flow.Origin{}, placeOf(instr), nil)
	return o
}

func (f *function) recordSlips(reached bool) {
	for instr := range f.instructions {
		switch instr := instr.(type) {
		case *ssa.Call:
			f.recordUnused(instr)
			if reached && f.unit.isError(instr.Type()) && f.targetOf(instr).Role == rpc.Wraps {
				f.recordNilWrap(instr)
			}
		case *ssa.Return:
			if reached && f.unit.isCallback(f.Signature) {
				f.recordNilReturn(instr)
			}
			if f.entry != nil && len(instr.Results) == 2 {
				f.recordResponse(instr)
			}
		case *ssa.Defer:
			if f.entry != nil {
				f.recordRecover(instr)
			}
		case *ssa.Convert:
			if f.unit.isCode(instr.Type()) && f.isHTTPStatus(instr.X) {
				f.slip(flow.HTTPAsCode, instr.Pos(), "", flow.Origin{})
			}
		case *ssa.MakeMap:
			f.recordTable(instr)
		case *ssa.Alloc:
			if instr.Comment == "complit" && strings.HasSuffix(rpc.NameOf(instr.Type()), ".ErrorInfo") && rpc.DetailOf(instr.Type()) == rpc.ErrorInfo {
				f.recordErrorInfo(instr)
			}
		}
	}
}

// provenNil reports whether a test has found the error to be nil on every way to an instruction.
func (f *function) provenNil(v ssa.Value, at ssa.Instruction) bool {
	subject := f.subjectOf(v)
	if owner := f.owner(subject); owner != f || isNil(subject) {
		return false
	}
	if c, ok := subject.(*content); ok && f.writersOf(c.cell).escapes {
		return false
	}
	return f.paths(subject, placeOf(at)).All(flow.Path.IsNil)
}

// convertsNil reports whether a call takes its status or code from an error that is proven nil.
func (f *function) convertsNil(call *ssa.Call) bool {
	return slices.ContainsFunc(f.targetOf(call).args, func(arg ssa.Value) bool {
		if inner, ok := f.subjectOf(arg).(*ssa.Call); ok && inner != call && f.unit.sortOf(inner.Type()) == statusSort {
			return f.convertsNil(inner)
		}
		return f.unit.tracked(arg.Type()) && f.provenNil(arg, call)
	}) && inBranch(call.Block())
}

func inBranch(block *ssa.BasicBlock) bool {
	for ; block != nil; block = block.Idom() {
		if isBranchBody(block) {
			return true
		}
	}
	return false
}

func (f *function) recordNilReturn(ret *ssa.Return) {
	value := f.returned(ret, len(ret.Results)-1)
	if _, converts := f.subject(value); converts != nil || f.answers(ret) || !f.provenNil(value, ret) || f.isBare(ret) {
		return
	}
	why := f.reasonAt(placeOf(ret))
	otherFailed := why.Form == flow.Failure && why.explicit && !why.Tests.Any(func(t flow.Test) bool { return t.Holds && t.Identifies() })
	refuses := len(ret.Results) > 1 && inBranch(ret.Block()) || why.explicit && (why.Form == flow.Miss || why.Form == flow.Check && f.resolved(why.Reads).OnlyRequest())
	if otherFailed || f.entry != nil && refuses {
		f.slip(flow.NilReturned, ret.Pos(), "", f.failureAt(ret))
	}
}

func (f *function) recordNilWrap(call *ssa.Call) {
	if ret := f.returnOf(call); ret != nil && !f.answers(ret) && inBranch(call.Block()) && f.provenNil(call.Call.Args[0], call) {
		f.slip(flow.NilWrapped, call.Pos(), rpc.Short(f.targetOf(call).key), f.failureAt(call))
	}
}

func (f *function) recordUnused(call *ssa.Call) {
	results := f.calls[call]
	if len(results) == 0 || f.isInit() {
		return
	}
	t := f.targetOf(call)
	if t.Role == rpc.AddsDetails {
		if copied := extractOf(call, 0); len(results) == 1 && f.isUnused(call) || len(results) > 1 && (copied == nil || f.isUnused(copied)) {
			f.slip(flow.DetailsDropped, call.Pos(), t.name(), flow.Origin{})
		}
		return
	}
	at := f.span(call.Pos())
	builtHere := func(o flow.Origin) bool {
		return o.Kind == flow.Status && o.Family != rpc.NoFamily && (at.Contains(o.Born().At.Start) || t.Role == rpc.Keeps && f.unit.isError(call.Type()))
	}
	if len(results) != 1 || f.unit.isCode(call.Type()) || !f.isUnused(call) || !results[0].Failures().All(builtHere) || !f.onlyBuilds(t) {
		return
	}
	kind := flow.StatusDropped
	if f.source().assigned[call.Pos()] {
		kind = flow.StatusOverwritten
	}
	f.slip(kind, call.Pos(), "", results[0].Failures()[0])
}

// onlyBuilds reports whether a call has no point but its result. A helper that is given a stream or a callback may have.
func (f *function) onlyBuilds(t target) bool {
	return t.Role != rpc.NoRole || !slices.ContainsFunc(t.args, func(arg ssa.Value) bool {
		side, _ := rpc.StreamOf(arg.Type())
		return side != rpc.NoSide || f.unit.isCallback(arg.Type())
	}) && (t.receiver() == nil || slices.ContainsFunc(t.args, func(arg ssa.Value) bool { return f.unit.isCode(arg.Type()) }))
}

func (f *function) isUnused(v ssa.Value) bool {
	return !slices.ContainsFunc(referrers(v), func(instr ssa.Instruction) bool {
		switch instr := instr.(type) {
		case *ssa.MakeInterface:
			return !f.isUnused(instr)
		case *ssa.Store:
			return !f.isDeadStore(instr)
		}
		return true
	})
}

// isDeadStore reports whether a local variable is set again, on every path, before anything can read it.
func (f *function) isDeadStore(store *ssa.Store) bool {
	cell, ok := store.Addr.(*ssa.Alloc)
	if !ok || !f.isCell(cell) || slices.ContainsFunc(referrers(cell), func(instr ssa.Instruction) bool {
		closure, ok := instr.(*ssa.MakeClosure)
		return ok && slices.ContainsFunc(referrers(closure), func(use ssa.Instruction) bool { _, deferred := use.(*ssa.Defer); return !deferred })
	}) {
		return false
	}
	seen := map[*ssa.BasicBlock]bool{}
	var isRead func(block *ssa.BasicBlock, start int) bool
	isRead = func(block *ssa.BasicBlock, start int) bool {
		for _, instr := range block.Instrs[start:] {
			if next, ok := instr.(*ssa.Store); ok && next.Addr == cell {
				return false
			}
			if _, leaves := instr.(*ssa.RunDefers); leaves || slices.Contains(referrers(cell), instr) {
				return true
			}
		}
		return slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
			fresh := !seen[next]
			seen[next] = true
			return fresh && isRead(next, 0)
		})
	}
	return !f.writersOf(cell).escapes && !isRead(store.Block(), slices.Index(store.Block().Instrs, ssa.Instruction(store))+1)
}

// recordRecover finds a deferred function that stops a panic and leaves the entry's error alone.
func (f *function) recordRecover(deferred *ssa.Defer) {
	callee := f.targetOf(deferred).local
	if callee == nil || f.Recover == nil {
		return
	}
	ret, ok := last(f.Recover).(*ssa.Return)
	if !ok {
		return
	}
	if cell := addressOf(ret.Results[len(ret.Results)-1]); cell != nil && (len(f.writersOf(cell).deferred) > 0 || f.writersOf(cell).escapes) {
		return
	}
	var recovers *ssa.Call
	for instr := range callee.instructions {
		if _, panics := instr.(*ssa.Panic); panics {
			return
		}
		if call, ok := instr.(*ssa.Call); ok {
			switch t := callee.targetOf(call); {
			case t.key == "recover":
				recovers = call
			case strings.HasPrefix(t.name(), "Fatal") || strings.HasPrefix(t.name(), "Panic") || t.name() == "Exit":
				return
			}
		}
	}
	if recovers != nil {
		callee.slip(flow.PanicSwallowed, recovers.Pos(), "", flow.Origin{}).Function = f.title()
	}
}

// recordResponse records each field of a successful response that is set on a failure's branch.
func (f *function) recordResponse(ret *ssa.Return) {
	if value := f.returned(ret, 1); !isNil(value) && !f.provenNil(value, ret) {
		return
	}
	value := operandOf(f.returned(ret, 0))
	if wrap, ok := value.(*ssa.Call); ok && f.targetOf(wrap).name() == "NewResponse" && len(wrap.Call.Args) == 1 {
		value = f.value(wrap.Call.Args[0])
	}
	if call, ok := value.(*ssa.Call); ok {
		f.recordResponseHelper(call)
	}
	if !rpc.IsMessage(value.Type()) {
		return
	}
	for _, store := range f.assignments().byStruct[value] {
		block, name := store.Block(), fieldName(value.Type(), store.Addr.(*ssa.FieldAddr).Field)
		if !block.Dominates(ret.Block()) && (len(block.Succs) != 1 || block.Succs[0] != ret.Block()) {
			continue
		}
		if !isBasic(store.Val.Type(), types.IsBoolean) {
			f.recordField(name, store.Val, store, store.Val)
		} else if asked := f.questions(store.Val); len(asked) == 1 && asked[0].yes.All(flow.Path.IsNil) && addressOf(asked[0].subject) == nil {
			f.slip(flow.FlagInResponse, store.Pos(), name, flow.Origin{Guard: &flow.Guard{Form: flow.Failure}})
		} else {
			f.recordField(name, store.Val, store)
		}
	}
}

// recordResponseHelper covers a response that a function of the package builds from its arguments.
func (f *function) recordResponseHelper(call *ssa.Call) {
	helper := f.targetOf(call).local
	if helper == nil || len(helper.Blocks) != 1 || len(helper.returns()) != 1 || !rpc.IsMessage(call.Type()) {
		return
	}
	for _, store := range helper.assignments().byStruct[helper.returns()[0].Results[0]] {
		says := flow.Origin{Birth: &flow.Birth{Says: helper.textOf([]ssa.Value{store.Val}).reads}}
		f.recordField(fieldName(call.Type(), store.Addr.(*ssa.FieldAddr).Field), store.Val, call, messageArgs(says, f.targetOf(call))...)
	}
}

// recordField records a false flag, or a text made from parts, if it is set on a failure's branch.
func (f *function) recordField(name string, value ssa.Value, at ssa.Instruction, parts ...ssa.Value) {
	if why := f.reasonAt(placeOf(at)); !why.explicit || why.failure != nil && addressOf(why.failure) != nil {
		return // an error in a field is stored data
	}
	if flag, ok := value.(*ssa.Const); ok && flag.Value != nil && flag.Value.Kind() == constant.Bool && !constant.BoolVal(flag.Value) {
		f.slip(flow.FlagInResponse, at.Pos(), name, f.failureAt(at))
	} else if message := f.textOf(parts); isBasic(value.Type(), types.IsString) && (message.constant != "" || len(message.quoted) > 0) {
		o, _ := f.born(flow.Origin{}, placeOf(at), message)
		f.slip(flow.TextInResponse, at.Pos(), name, o)
	}
}

// recordTable finds the plain errors in a table whose other values are statuses.
func (f *function) recordTable(made *ssa.MakeMap) {
	if table, ok := made.Type().Underlying().(*types.Map); !ok || !f.unit.isError(table.Elem()) || !f.unit.isError(table.Key()) {
		return
	}
	entries, _ := f.table(made)
	var plain []*ssa.MapUpdate
	statuses := 0
	for _, entry := range entries {
		switch origins := f.at(entry.Value, placeOf(entry)); {
		case origins.All(flow.OfKind(flow.Status)):
			statuses++
		case origins.Any(flow.OfKind(flow.Plain)):
			plain = append(plain, entry)
		}
	}
	for _, entry := range plain {
		if key, _ := f.sentinelTest(f.subjectOf(entry.Key)); statuses >= len(plain) {
			f.slip(flow.PlainInTable, entry.Pos(), key.Key, f.at(entry.Value, placeOf(entry))[0])
		}
	}
}

func (f *function) recordErrorInfo(made *ssa.Alloc) {
	note := func(name string, v ssa.Value, pos token.Pos) {
		if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
			f.slip(flow.ErrorInfoField, pos, name, flow.Origin{}).Text = constant.StringVal(c.Value)
		}
	}
	missing := []string{"Reason", "Domain"}
	for _, store := range f.assignments().byStruct[made] {
		name := fieldName(made.Type(), store.Addr.(*ssa.FieldAddr).Field)
		missing = slices.DeleteFunc(missing, func(field string) bool { return field == name })
		note(name, store.Val, store.Pos())
		entries, _ := f.table(store.Val)
		for _, entry := range entries {
			note(name, entry.Key, entry.Pos())
		}
	}
	for _, name := range missing {
		f.slip(flow.ErrorInfoField, made.Pos(), name, flow.Origin{})
	}
}

func (f *function) isHTTPStatus(v ssa.Value) bool {
	if field, ok := addressOf(f.value(v)).(*ssa.FieldAddr); ok && rpc.NameOf(field.X.Type()) == "net/http.Response" {
		return true
	}
	param, ok := f.value(v).(*ssa.Parameter)
	return ok && strings.HasPrefix(param.Name(), "http")
}
